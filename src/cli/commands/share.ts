import type { Command } from 'commander';
import type { ShareResult } from '../../sharing/share.ts';
import { paint, stdout } from '../output.ts';
import { openProject } from '../project.ts';
import { defineSharingCommand, type SharingFlags, sharingSettings } from '../sharing.ts';

export function addShare(program: Command): void {
  defineSharingCommand(program, {
    usage: 'share <ns.name>',
    description: 'publish a module and those it needs as a Gist, with the token in GITHUB_TOKEN',
    examples: ['vengeance share shop.card --dry-run', 'vengeance share shop.card --public'],
  })
    .option('--public', 'make a public Gist, and not a secret one')
    .action(async (name: string, flags: SharingFlags & { public?: boolean }) => {
      const project = await openProject(flags);
      const settings = sharingSettings(project, flags);
      const site = (await project.engine()).begin();
      const { inspect } = await import('../../engine/inspect.ts');
      const { share } = await import('../../sharing/share.ts');
      const compiledFiles = (module: string): string[] => inspect(`m.${module}`, site).files;
      const shared = await share({ name, isPublic: flags.public === true, compiledFiles }, settings);
      if (flags.json) stdout.json(shared);
      else printShared(shared);
    });
}

function printShared({ files, packages, gist }: ShareResult): void {
  const kind = gist?.public ? 'public' : 'secret';
  const done = gist && `${gist.created ? 'Created' : 'Updated'} the ${kind} Gist ${gist.url ?? gist.id} with:`;
  stdout.line(done ?? 'This was a dry run. It would publish:');
  for (const file of files) stdout.line(`  ${file}`);
  if (packages.length > 0) stdout.line(`It also needs these npm packages: ${packages.join(', ')}.`);
  if (gist) stdout.line('Anyone who has its id can read it, and add it with:\n  ', paint('cyan', gist.command));
}
