#!/usr/bin/env node
import { Console } from 'node:console';
import { CommanderError } from 'commander';
import { printError } from './messages.ts';
import { finishOutput, watchOutput } from './output.ts';
import { createProgram } from './program.ts';

const FAILED = 1;
const MISUSED = 2;

// What a config file or a template logs must not end up inside the JSON or HTML on standard output.
globalThis.console = new Console(process.stderr);
watchOutput();

try {
  await createProgram().parseAsync();
} catch (error) {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : MISUSED;
  else fail(error);
}
await finishOutput().catch(fail);
// A config file may have imported something that stays open, such as a database.
process.exit();

function fail(error: unknown): void {
  printError(error);
  process.exitCode = FAILED;
}
