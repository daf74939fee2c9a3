import path from 'node:path';
import type { Command } from 'commander';
import { defineCommand, filled, type ProjectFlags } from '../command.ts';
import { counted, printWarning, shownPath } from '../messages.ts';
import { paint, stdout } from '../output.ts';
import { progress } from '../progress.ts';
import { openProject } from '../project.ts';

interface Flags extends ProjectFlags {
  readonly out: string;
  readonly assetBase?: string;
  readonly json?: boolean;
}

export function addBuild(program: Command): void {
  defineCommand(program, {
    usage: 'build',
    description: 'compile the site into one file that needs no sources, packages or eval',
    examples: ['vengeance build --out built', 'vengeance build --out built --asset-base https://cdn.example.com/shop'],
  })
    .requiredOption('--out <folder>', 'write index.mjs and assets/ here', filled)
    .option('--asset-base <url>', 'the prefix of asset links; / for a site without Express (default: the mount path)')
    .option('--json', 'print what was built as JSON')
    .action(build);
}

async function build(flags: Flags): Promise<void> {
  const { options } = await openProject(flags);
  const { buildSite } = await import('../../build/index.ts');
  const { writeBuild } = await import('../../build/write.ts');
  progress()('Building');
  const assetBase = flags.assetBase ?? options.assetBase;
  const { files, imports, ...names } = await buildSite({ ...options, assetBase }, flags.out, printWarning);
  writeBuild(files, flags.out);
  if (flags.json) return stdout.json({ ...names, files: [...files.keys()], ...(imports.length > 0 && { imports }) });

  for (const name of files.keys()) stdout.line(paint('green', 'Wrote '), shownPath(path.resolve(flags.out, name)));
  const counts = Object.entries(names).map(([plural, { length }]) => counted(length, plural.slice(0, -1)));
  stdout.line(`Built ${counts.join(', ')}.`);
  if (imports.length > 0) stdout.line('Its server fences import these, which must be deployed with it:');
  for (const specifier of imports) stdout.line(`  ${specifier}`);
}
