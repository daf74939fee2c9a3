import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { splitName } from '../modules/names.ts';
import { parseSource, type Source } from '../modules/source.ts';
import { finish, type SharingReport } from './finish.ts';
import { beginJob, type SharingSettings } from './job.ts';
import { withFetched } from './plan.ts';
import { resolve } from './resolve.ts';
import { chooseModules } from './sources/open.ts';

/** Copies the modules of a source, with all that they need. None of their code is run. */
export async function add(written: string, as: string | undefined, settings: SharingSettings): Promise<SharingReport> {
  if (as !== undefined && !splitName(as)) {
    throw new VengeanceError('MODULE_NAME', {
      message: `${JSON.stringify(as)} is not the name of a module.`,
      fix: 'A name has two parts of letters, digits, `_` and `-`, as in `shop.card`.',
    });
  }
  const source = sourceOf(written, settings);
  const job = beginJob(settings);
  const reader = await job.open(source);
  const wants = (await chooseModules(reader, source.pick, as)).map((module) => ({ ...module, reader, by: [] }));
  const fetched = await resolve(job, wants);
  return finish(job, withFetched(job, fetched, job.lock.modules), fetched);
}

/** On the command line, a source may go without its prefix. */
function sourceOf(written: string, { workspace, network }: SharingSettings): Source {
  if (written === '' || /^[a-z]{2,}:/i.test(written))
    return parseSource(written, network.api.host.replace(/^api\./, ''));
  const looksLikeFile = /^\.|\.md$|\\|^(?!@).*\//.test(written);
  if (looksLikeFile || disk.kind(path.resolve(workspace.folder, written)) === 'file')
    return { kind: 'file', path: written };
  return parseSource(/^(?=[a-f]*\d)[\da-f]{5,}(?:[@#]|$)/i.test(written) ? `gist:${written}` : `pkg:${written}`);
}
