import type { Command } from 'commander';
import { createModule } from '../../modules/create.ts';
import { starterModel, starterModule } from '../../modules/starter.ts';
import { defineCommand, type ProjectFlags } from '../command.ts';
import { shownPath } from '../messages.ts';
import { paint, stdout } from '../output.ts';
import { openProject } from '../project.ts';

export function addNew(program: Command): void {
  defineCommand(program, {
    usage: 'new <ns.name>',
    description: 'write a starter module; it never overwrites or hides one',
    examples: ['vengeance new shop.card', 'vengeance new shop.Product --model'],
  })
    .option('--model', 'write a model')
    .action(async (name: string, flags: ProjectFlags & { model?: boolean }) => {
      const project = await openProject(flags);
      const text = flags.model ? starterModel(name) : starterModule(name);
      const file = createModule(name, text, project.homeRoot(), project.roots());
      stdout.line(paint('green', 'Created '), shownPath(file));
      if (flags.model) stdout.line('Use it with ', paint('cyan', `views.model('${name}')`), ', or as a type.');
      else stdout.line('Call it in a view with ', paint('cyan', `m.${name}(title="Hello")`));
    });
}
