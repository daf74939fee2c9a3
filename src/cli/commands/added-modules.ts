import type { Command } from 'commander';
import { openProject } from '../project.ts';
import { defineSharingCommand, printReport, type SharingFlags, sharingSettings } from '../sharing.ts';

// The commands that copy modules into a project, and keep them as the lockfile says.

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

export function addInstall(program: Command): void {
  defineSharingCommand(program, {
    usage: 'install',
    description: 'verify the modules in the lockfile, restore missing ones, and add declared dependencies',
    examples: ['vengeance install'],
    force: 'restore edited files too',
  }).action(async (flags: SharingFlags) => {
    const settings = sharingSettings(await openProject(flags), flags);
    const { install } = await import('../../sharing/install.ts');
    printReport(await install(settings), flags, 'Nothing is missing or edited.');
  });
}

export function addUpdate(program: Command): void {
  defineSharingCommand(program, {
    usage: 'update [name]',
    description: 'move one added module, or all, to the newest revision',
    examples: ['vengeance update', 'vengeance update ui.button --dry-run'],
    force: 'overwrite edited files, and settle version conflicts',
  }).action(async (name: string | undefined, flags: SharingFlags) => {
    const settings = sharingSettings(await openProject(flags), flags);
    const { update } = await import('../../sharing/update.ts');
    printReport(await update(name, settings), flags, 'Nothing is newer.');
  });
}

export function addRemove(program: Command): void {
  defineSharingCommand(program, {
    usage: 'remove <name>',
    description: 'delete an added module and what only it needs, unless it is still used',
    examples: ['vengeance remove ui.button'],
    force: 'delete it although it is used or edited',
    offline: true,
  }).action(async (name: string, flags: SharingFlags) => {
    const settings = sharingSettings(await openProject(flags), flags);
    const { remove } = await import('../../sharing/remove.ts');
    printReport(await remove(name, settings), flags, 'Nothing was removed.');
  });
}
