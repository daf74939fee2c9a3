import type { Command } from 'commander';
import { openProject } from '../project.ts';
import { defineSharingCommand, printReport, type SharingFlags, sharingSettings } from '../sharing.ts';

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
