import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { example } from './command.ts';
import { addAdd, addInstall, addRemove, addUpdate } from './commands/added-modules.ts';
import { addBuild } from './commands/build.ts';
import { addCheck } from './commands/check.ts';
import { addEdit } from './commands/edit.ts';
import { addInspect } from './commands/inspect.ts';
import { addLsp } from './commands/lsp.ts';
import { addNew } from './commands/new.ts';
import { addRender } from './commands/render.ts';
import { addShare } from './commands/share.ts';
import { addTypes } from './commands/types.ts';
import { printError } from './messages.ts';
import { finishOutput, stderr, stdout } from './output.ts';

const FAILED = 1;
const MISUSED = 2;

/** In the order of the help. Each loads its heavy parts with `import()`, when it runs. */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addNew,
  addEdit,
  addCheck,
  addTypes,
  addLsp,
  addInspect,
  addRender,
  addBuild,
  addAdd,
  addInstall,
  addUpdate,
  addRemove,
  addShare,
];

/** Runs one command line, waits until its output is written, and sets `process.exitCode`. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    // Commander has printed its own message, or the help.
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : MISUSED;
    else fail(error);
  }
  await finishOutput().catch(fail);
}

function fail(error: unknown): void {
  printError(error);
  process.exitCode = FAILED;
}

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new Command('vengeance')
    .description('Work with the views and modules of a project. Run it in the folder that the app starts in.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .showHelpAfterError('Add --help for the usage.')
    .addHelpText('after', example(['vengeance new shop.card', 'vengeance help render']));
  for (const add of COMMANDS) add(program);
  return program;
}
