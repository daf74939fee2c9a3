import path from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { VengeanceError } from '../../diagnostics/error.ts';
import { disk } from '../../files/disk.ts';
import { defineCommand, filled, type ProjectFlags } from '../command.ts';
import { openInBrowser } from '../open-browser.ts';
import { paint, stderr, stdout } from '../output.ts';
import { openProject } from '../project.ts';

const USUAL_PORT = 4747;
const LAST_PORT = 65_535;

export function addEdit(program: Command): void {
  defineCommand(program, {
    usage: 'edit',
    description: 'start the visual editor, and print the address that opens it',
    examples: ['vengeance edit', 'vengeance edit --port 0 --public public'],
  })
    .option('--port <number>', 'the port on 127.0.0.1; 0 picks a free one', portNumber, USUAL_PORT)
    .option('--public <folder>', 'a folder of static files, such as images, for the previews', filled)
    .option('--open', 'open it in the default browser')
    .action(async (flags: ProjectFlags & { port: number; public?: string; open?: boolean }) => {
      const { folder, options, namesViews, viewFolders } = await openProject(flags);
      const publicFolder = flags.public === undefined ? undefined : path.resolve(flags.public);
      if (publicFolder) needFolder([publicFolder], '`--public`');
      if (namesViews) needFolder(viewFolders, '`--views` or the config file');

      const { startEditor } = await import('../../editor/server/index.ts');
      const editor = await startEditor({ folder, options, port: flags.port, publicFolder });
      const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
      stderr.line('The editor saves each change to the files of this project. Ctrl-C stops it.');
      stdout.line(paint('cyan', editor.url));
      if (flags.open) openInBrowser(editor.url);
      await stopped;
      await editor.close();
    });
}

function portNumber(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= LAST_PORT) return Number(value);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${LAST_PORT}.`);
}

function needFolder(folders: readonly string[], namedBy: string): void {
  if (folders.some((folder) => disk.kind(folder) === 'folder')) return;
  throw new VengeanceError('FOLDER_NOT_FOUND', {
    message: `There is no folder ${folders.join(' or ')}.`,
    fix: `Create it, or correct ${namedBy}.`,
  });
}
