import type { Command } from 'commander';
import { openProject } from '../project.ts';
import { defineSharingCommand, printReport, type SharingFlags, sharingSettings } from '../sharing.ts';

export function addAdd(program: Command): void {
  defineSharingCommand(program, {
    usage: 'add <source>',
    description: 'copy a module and its dependencies from a Gist, an HTTPS URL, an npm package or a file',
    examples: [
      'vengeance add gist:0123abcd',
      'vengeance add https://example.com/icon.md --as ui.icon',
      'vengeance add pkg:acme-modules --dry-run',
    ],
    force: 'overwrite or hide files, and replace other versions',
  })
    .option('--as <ns.name>', 'the name that it gets here; also picks among the modules of a source')
    .action(async (source: string, flags: SharingFlags & { as?: string }) => {
      const settings = sharingSettings(await openProject(flags), flags);
      const { add } = await import('../../sharing/add.ts');
      printReport(await add(source, flags.as, settings), flags, 'The project has it already.');
    });
}
