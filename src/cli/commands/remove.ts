import type { Command } from 'commander';
import { openProject } from '../project.ts';
import { defineSharingCommand, printReport, type SharingFlags, sharingSettings } from '../sharing.ts';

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
