import type { Command } from 'commander';
import type { Report } from '../../engine/check.ts';
import { defineCommand, type ProjectFlags } from '../command.ts';
import { counted, labelled, shownPath } from '../messages.ts';
import { paint, stdout } from '../output.ts';
import { progress } from '../progress.ts';
import { openProject } from '../project.ts';

export function addCheck(program: Command): void {
  defineCommand(program, {
    usage: 'check',
    description: 'compile every view, module, model, style and script, and print what is wrong',
    examples: ['vengeance check', 'vengeance check --types', 'vengeance check --views src/views --json'],
  })
    .option('--types', "also check types, with the project's TypeScript")
    .option('--json', 'print the report as JSON')
    .action(async (flags: ProjectFlags & { json?: boolean; types?: boolean }) => {
      const project = await openProject(flags);
      const checker = flags.types && new (await import('../../typecheck/checker.ts')).TypeChecker(project.folder);
      // Some warnings are given only in dev. They are printed with the report.
      const engine = await project.engine({ dev: true }, () => {});
      const { check } = await import('../../engine/check.ts');
      const show = progress();
      const onStep = (step: string): void => show(`Checking ${shownPath(step)}`);
      const site = engine.begin();
      let report = await check(site, { namesViews: project.namesViews, onStep });
      if (checker) {
        show('Checking types');
        report = checker.extend(report, site);
        checker.close();
      }

      if (report.problems.some(({ severity }) => severity === 'error')) process.exitCode = 1;
      if (flags.json) stdout.json(report);
      else print(report);
    });
}

function print({ views, modules, models, problems }: Report): void {
  for (const { severity, message, code } of problems)
    stdout.line(...labelled(severity, message, code ?? undefined), '\n');
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const warnings = problems.length - errors;
  const found = problems.length === 0 ? 'no problems' : `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  stdout.line(
    `Checked ${counted(views, 'view')}, ${counted(modules, 'module')} and ${counted(models, 'model')}: `,
    paint(errors > 0 ? 'red' : warnings > 0 ? 'yellow' : 'green', found),
    '.',
  );
}
