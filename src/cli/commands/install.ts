import type { Command } from 'commander';
import { openProject } from '../project.ts';
import { defineSharingCommand, printReport, type SharingFlags, sharingSettings } from '../sharing.ts';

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
