import path from 'node:path';
import type { Command } from 'commander';
import { describe, messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { writeAtomically } from '../../files/atomic-write.ts';
import { disk } from '../../files/disk.ts';
import { watchFolders } from '../../files/watch.ts';
import { defineCommand, filled, type ProjectFlags } from '../command.ts';
import { printError, printWarning, shownPath } from '../messages.ts';
import { paint, stderr, stdout } from '../output.ts';
import { openProject } from '../project.ts';

const USUAL_FILE = 'vengeance.d.ts';

interface Flags extends ProjectFlags {
  readonly out: string;
  readonly watch?: boolean;
}

export function addTypes(program: Command): void {
  defineCommand(program, {
    usage: 'types',
    description: 'write TypeScript declarations for the views, modules and models',
    examples: ['vengeance types', 'vengeance types --out src/vengeance.d.ts --watch'],
  })
    .option('--out <file>', 'the file to write', filled, USUAL_FILE)
    .option('--watch', 'write it again after each change, until Ctrl-C')
    .action(types);
}

async function types(flags: Flags): Promise<void> {
  const project = await openProject(flags);
  const file = path.resolve(flags.out);
  // What a compilation warns of is for `check` to say.
  const engine = await project.engine({ dev: true, revalidate: 0 }, () => {});
  const { DeclarationWriter, isGenerated } = await import('../../engine/declarations.ts');
  const writer = new DeclarationWriter(engine.begin());
  const folders = [...project.viewFolders, ...project.roots()];
  if (folders.every((folder) => disk.kind(folder) !== 'folder')) {
    throw new VengeanceError('FOLDER_NOT_FOUND', {
      message: `There is no folder ${folders.join(' or ')}.`,
      fix: 'Run the command in the folder that the app starts in, or correct `--views`, `--modules` or the config file.',
    });
  }
  await warnIfHiding(file);

  /** Gives whether all files could be read. */
  function update(isFirst: boolean): boolean {
    engine.begin();
    const { text, errors, warnings } = writer.write();
    for (const warning of new Set(warnings.map(describe))) printWarning(warning);
    for (const error of errors) printError(error);
    const before = disk.kind(file) === 'file' ? disk.read(file)?.toString() : undefined;
    if (before?.trim() && !isGenerated(before)) throw notWritten(file, 'it is a file of your own');
    // TypeScript's own watcher would start over at each write.
    if (text !== before) write(file, text);
    if (text !== before || isFirst)
      stdout.line(paint('green', text === before ? 'Unchanged ' : 'Wrote '), shownPath(file));
    return errors.length === 0;
  }

  if (flags.watch) await watch(folders, update);
  else if (!update(true)) process.exitCode = 1;
}

async function watch(folders: readonly string[], update: (isFirst: boolean) => unknown): Promise<void> {
  const watcher = watchFolders(folders, () => {
    try {
      update(false);
    } catch (error) {
      printError(error);
    }
  });
  // The watcher itself keeps no process alive.
  const alive = setInterval(() => {}, 2 ** 30);
  try {
    update(true);
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    stderr.line('Watching for changes. Ctrl-C stops it.');
    await stopped;
  } finally {
    clearInterval(alive);
    watcher.close();
  }
}

function write(file: string, text: string): void {
  try {
    writeAtomically(file, text);
  } catch (cause) {
    throw notWritten(file, messageOf(cause));
  }
}

function notWritten(file: string, reason: string): VengeanceError {
  const fix = `Give \`--out\` the path of a file that may be replaced, such as \`src/${USUAL_FILE}\`.`;
  return new VengeanceError('OUTPUT_CLASH', { message: `${file} cannot be written: ${reason}.`, fix });
}

/** Under `baseUrl`, as in a new Nest project, TypeScript would take this file for the package itself. */
async function warnIfHiding(file: string): Promise<void> {
  const config = path.basename(file) === USUAL_FILE && disk.read(path.resolve('tsconfig.json'));
  if (!config) return;
  const { parse } = await import('jsonc-parser');
  const baseUrl: unknown = parse(config.toString().trimStart())?.compilerOptions?.baseUrl;
  if (typeof baseUrl !== 'string' || path.resolve(baseUrl) !== path.dirname(file)) return;
  printWarning(
    `With the \`baseUrl\` of tsconfig.json, \`import 'vengeance'\` finds ${shownPath(file)} in place of the package.\n\n` +
      'Delete that file, and choose another name, as in `--out vengeance-env.d.ts`.',
  );
}
