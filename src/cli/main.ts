#!/usr/bin/env node
import { Console } from 'node:console';
import { watchOutput } from './output.ts';
import { runProgram } from './program.ts';

// What a config file or a template logs must not end up inside the JSON or HTML on standard output.
globalThis.console = new Console(process.stderr);
watchOutput();

await runProgram(process.argv.slice(2));
// A config file may have imported something that stays open, such as a database.
process.exit();
