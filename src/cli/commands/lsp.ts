import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { realPath } from '../../files/real-path.ts';
import { defineCommand, type ProjectFlags } from '../command.ts';
import { CONFIG_NAMES } from '../config.ts';

export function addLsp(program: Command): void {
  defineCommand(program, {
    usage: 'lsp',
    description: 'run the language server for a code editor, on standard input and output',
    examples: ['vengeance lsp', 'vengeance lsp --views src/views'],
  })
    // Clients add these two by themselves.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async ({ config, views, modules }: ProjectFlags) => {
      const { startServer } = await import('../../lsp/server.ts');
      // The flags describe the project in the working directory. Any other has only its config file.
      const flagsOf = (folder: string): ProjectFlags =>
        realPath(folder) === process.cwd() ? { config, views, modules } : {};
      const script = fileURLToPath(new URL('../lsp-project.js', import.meta.url));
      startServer(
        {
          configFilesOf: (folder) =>
            [flagsOf(folder).config ?? CONFIG_NAMES].flat().map((name) => path.resolve(folder, name)),
          hasFlags: (folder) => Object.values(flagsOf(folder)).some(Boolean),
          launchOf: (folder) => ({ script, args: [JSON.stringify(flagsOf(folder))] }),
        },
        program.version() ?? '',
      );
      // The server ends the process when the client says so, or goes away.
      await new Promise(() => {});
    });
}
