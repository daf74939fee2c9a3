import { VengeanceError } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { formatSource } from '../modules/source.ts';
import { hasChecksum } from './checksum.ts';
import { finish, type SharingReport } from './finish.ts';
import { gather, readModuleBytes } from './gather.ts';
import { beginJob, type SharingJob, type SharingSettings } from './job.ts';
import { checksumsOf, type LockedModule, lockedSource } from './lockfile.ts';
import { pathOf } from './paths.ts';
import { localEdits, lockedFilesOf, withFetched } from './plan.ts';
import { type FetchedModule, resolve } from './resolve.ts';
import { declaredDependencies } from './usage.ts';

/** Verifies the locked files and restores the missing ones. Then adds what the project's own modules declare and lack. */
export async function install(settings: SharingSettings): Promise<SharingReport> {
  const job = beginJob(settings);
  const faulty = [...lockedFilesOf(job, job.lock.modules)].filter(([file, { checksum }]) => {
    const bytes = disk.read(file);
    return !bytes || !hasChecksum(bytes, checksum);
  });
  const edited = faulty.map(([file]) => file).filter((file) => disk.kind(file) === 'file');
  if (edited.length > 0 && !job.force) throw localEdits(job, edited);

  const restored = new Map<string, Pick<FetchedModule, 'files'>>();
  for (const [name, module] of job.lock.modules) {
    if (faulty.some(([, claim]) => claim.name === name))
      restored.set(name, { files: await refetch(job, name, module) });
  }
  const declared = declaredDependencies(job).map(({ name, source, by }) => ({ name, source, by: [by] }));
  const fetched = await resolve(job, declared);
  return finish(job, withFetched(job, fetched, job.lock.modules), new Map([...restored, ...fetched]));
}

async function refetch(job: SharingJob, name: string, module: LockedModule): Promise<Map<string, Buffer>> {
  const source = lockedSource(module);
  const reader = await job.open(source);
  const verified = (file: string, bytes: Buffer | undefined, checksum: string): [string, Buffer] => {
    if (bytes && hasChecksum(bytes, checksum)) return [file, bytes];
    const isOtherVersion = source.kind === 'pkg' && module.revision !== null && reader.revision !== module.revision;
    const accept = `If you trust the change, run \`npx vengeance update ${name}\`.`;
    throw new VengeanceError('CHECKSUM_MISMATCH', {
      message: `${file} from ${formatSource(source)} does not have the checksum that the lockfile records.`,
      fix: isOtherVersion
        ? `It came from version ${module.revision}, and ${reader.revision} is installed. ${accept}`
        : accept,
    });
  };
  const path = module.path ?? pathOf(name);
  // Before it is parsed, so that a changed file is reported as that, and leads to no further request.
  verified(pathOf(name), await readModuleBytes(reader, path), module.sha256);
  const { files } = await gather(reader, path, name);
  return new Map([...checksumsOf(name, module)].map(([file, checksum]) => verified(file, files.get(file), checksum)));
}
