import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { realPath } from '../../files/real-path.ts';
import { defineCommand, filled, type ProjectFlags } from '../command.ts';
import { printWarning, shownPath } from '../messages.ts';
import { paint, stdout } from '../output.ts';
import { progress } from '../progress.ts';
import { openProject } from '../project.ts';

interface Flags extends ProjectFlags {
  readonly data?: string;
  readonly out?: string;
  readonly all?: boolean;
}

export function addRender(program: Command): void {
  defineCommand(program, {
    usage: 'render [view...]',
    description: 'render views to static HTML',
    examples: [
      'vengeance render mail/welcome --data user.json',
      'vengeance render index docs/intro --data site.yaml --out public',
      'vengeance render --all --out public',
    ],
  })
    .option('--data <file>', 'the locals, as JSON or YAML; - is standard input', filled)
    .option('--out <folder>', 'write pages and assets here (default: print, with assets inlined)', filled)
    .option('--all', 'render every view but layouts, partials and names that start with _; needs --out')
    .action(render);
}

async function render(named: string[], flags: Flags, command: Command): Promise<void> {
  if (flags.all && named.length > 0) command.error('error: give either views or --all, not both');
  if (flags.all && flags.out === undefined) command.error("error: --all needs '--out <folder>'");
  if (!flags.all && named.length === 0) command.error("error: missing required argument 'view', or --all");
  const project = await openProject(flags);
  const locals = flags.data === undefined ? {} : await readLocals(flags.data);
  const site = (await project.engine({ sourceMaps: false })).begin();
  const { standalonePages, staticFolder } = await import('../../engine/static-pages.ts');
  const { listPages } = await import('../../engine/list-pages.ts');
  const show = progress();
  const views = flags.all ? listPages(site, (view) => show(`Compiling ${shownPath(view)}`)) : named;
  const request = { views, locals, onStep: (view: string) => show(`Rendering ${shownPath(view)}`) };
  if (flags.out === undefined) return stdout.document((await standalonePages(site, request)).join('\n'));

  const files = await staticFolder(site, request, flags.out);
  const { sweep, writeAtomically } = await import('../../files/atomic-write.ts');
  sweep([...files.keys()].map(realPath));
  for (const [file, content] of files) {
    writeAtomically(realPath(file), content);
    stdout.line(paint('green', 'Wrote '), shownPath(file));
  }
  if (site.context.settings.assets === 'split')
    stdout.line('These pages load their styles and scripts in chunks, so open them through a web server.');
}

async function readLocals(file: string): Promise<Record<string, unknown>> {
  const { readDataFile } = await import('../../schema/data-file.ts');
  if (file === '-') return readDataFile('standard input', await buffer(process.stdin), printWarning);
  // Not through `disk`, which takes only regular files: a shell's `<(…)` is a pipe.
  const bytes = await fs.promises.readFile(file).catch((cause: unknown) => {
    throw new VengeanceError('DATA_INVALID', {
      message: `The data file ${JSON.stringify(file)} cannot be read: ${messageOf(cause)}.`,
      fix: 'Give `--data` the path of a JSON or YAML file, or `-` for standard input.',
      cause,
    });
  });
  return readDataFile(path.resolve(file), bytes, printWarning);
}
