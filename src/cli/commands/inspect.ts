import type { Command } from 'commander';
import { defineCommand, type ProjectFlags } from '../command.ts';
import { stdout } from '../output.ts';
import { openProject } from '../project.ts';

export function addInspect(program: Command): void {
  defineCommand(program, {
    usage: 'inspect <view-or-module>',
    description: 'print, as JSON, the locals, modules and files that it depends on',
    examples: ['vengeance inspect orders/list', 'vengeance inspect shop.card'],
  })
    .option('--json', 'print JSON, as it does without this flag')
    .action(async (name: string, flags: ProjectFlags) => {
      const engine = await (await openProject(flags)).engine();
      const { inspect } = await import('../../engine/inspect.ts');
      stdout.json(inspect(name, engine.begin()));
    });
}
