import { VengeanceError } from '../diagnostics/error.ts';
import { MAX_MODULE_BYTES } from '../modules/read.ts';
import { addCommand, LOCKFILE } from '../modules/source.ts';
import { lockChange } from './finish.ts';
import { beginJob, type SharingSettings } from './job.ts';
import { type Gist, type GistFiles, GitHub, MOST_GIST_FILES } from './net/github.ts';
import { type CompiledFiles, type PackedModules, pack } from './pack.ts';
import { MANIFEST, packGist, parseManifest } from './sources/gist-format.ts';
import { commit } from './transaction.ts';

/** What `share` published. It is plain JSON, which `--json` prints. */
export interface ShareResult extends Pick<PackedModules, 'modules' | 'packages'> {
  /** Paths in the module root. */
  readonly files: readonly string[];
  /** Null in a dry run. */
  readonly gist: {
    readonly id: string;
    readonly url: string | null;
    readonly public: boolean;
    readonly created: boolean;
    readonly command: string;
  } | null;
}

export interface ShareRequest {
  readonly name: string;
  readonly isPublic: boolean;
  readonly compiledFiles: CompiledFiles;
}

/** Publishes a module as a Gist, or updates the Gist that it went to before. */
export async function share(request: ShareRequest, settings: SharingSettings): Promise<ShareResult> {
  const { name, isPublic, compiledFiles } = request;
  const job = beginJob(settings);
  const { workspace, network, lock } = job;
  const { modules, packages, files } = await pack(name, workspace, compiledFiles);
  const content = packGist(name, files);
  refuseOversized(content);
  const report = { modules, packages, files: [...files.keys()].sort() };
  if (job.dryRun) return { ...report, gist: null };
  if (!network.token) {
    const fix = 'Set GITHUB_TOKEN to a token with the `gist` scope.';
    throw new VengeanceError('GITHUB_TOKEN', { message: 'Sharing needs a GitHub token.', fix });
  }

  const github = new GitHub(network);
  const known = lock.shared.get(name);
  network.onStep(`Publishing to ${network.api.host}`);
  const gist = known
    ? await republish(github, known, content, request)
    : await github.create(`${name}, a Vengeance module`, content, isPublic);
  try {
    commit(workspace, lockChange(job, { ...lock, shared: new Map(lock.shared).set(name, gist.id) }));
  } catch (error) {
    const fix = `The Gist ${gist.id} was made, but is not recorded. Add "${name}": "${gist.id}" under "shared" in ${LOCKFILE}.`;
    throw error instanceof VengeanceError ? error.withFix(fix) : error;
  }
  const command = addCommand({ kind: 'gist', id: gist.id });
  return { ...report, gist: { id: gist.id, url: gist.page ?? null, public: gist.isPublic, created: !known, command } };
}

async function republish(github: GitHub, id: string, content: GistFiles, request: ShareRequest): Promise<Gist> {
  const { name, isPublic } = request;
  const startOver = `To make a new Gist, delete "${name}" under "shared" in ${LOCKFILE}.`;
  const gist = await github.get(id, undefined, `If that Gist is gone: ${startOver}`);
  if (isPublic && !gist.isPublic) {
    throw new VengeanceError('NOT_SHAREABLE', {
      message: `${name} is shared as the secret Gist ${id}, which GitHub's API cannot make public.`,
      fix: `Make it public on its page. ${startOver}`,
    });
  }
  // Only files that an earlier `share` wrote are deleted, and not a README that was added by hand.
  const manifest = await gist.read(MANIFEST);
  const earlier = manifest ? [...parseManifest(manifest, `gist:${id}`).files.values()] : [];
  const stale = earlier.filter((filename) => !content.has(filename) && gist.filenames.includes(filename));
  return github.update(id, new Map([...content, ...stale.map((filename) => [filename, null] as const)]));
}

/** What `add` would refuse is not published. */
function refuseOversized(content: ReadonlyMap<string, string>): void {
  const large = [...content].find(([, text]) => Buffer.byteLength(text) > MAX_MODULE_BYTES);
  if (!large && content.size <= MOST_GIST_FILES) return;
  throw new VengeanceError('NOT_SHAREABLE', {
    message: large
      ? `${large[0]} would be larger than the limit of 2 MB for a download.`
      : `This takes ${content.size} files, and the limit for a Gist is ${MOST_GIST_FILES}.`,
    fix: 'Publish the modules as an npm package instead.',
  });
}
