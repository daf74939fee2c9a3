import { type Command, InvalidArgumentError } from 'commander';
import { secureUrl } from '../modules/source.ts';
import type { SharingReport } from '../sharing/finish.ts';
import type { SharingSettings } from '../sharing/job.ts';
import { defineCommand, filled, type Help, type ProjectFlags } from './command.ts';
import { printWarning } from './messages.ts';
import { paint, stderr, stdout } from './output.ts';
import { progress } from './progress.ts';
import type { Project } from './project.ts';

const DEFAULT_API = 'https://api.github.com';
const DEFAULT_SECONDS = 30;
const MOST_SECONDS = 3600;

export interface SharingFlags extends ProjectFlags {
  readonly force?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly githubApi?: string;
  readonly timeout?: number;
}

/** `force` says what `--force` allows, for a command that has it. */
export function defineSharingCommand(program: Command, help: Help & { force?: string; offline?: boolean }): Command {
  const command = defineCommand(program, help)
    .option('--dry-run', 'say what would be done, and change nothing')
    .option('--json', 'print the result as JSON');
  if (help.force) command.option('--force', help.force);
  if (help.offline) return command;
  return command
    .option('--github-api <url>', `the address of GitHub's API (default: GITHUB_API_URL, or ${DEFAULT_API})`, filled)
    .option('--timeout <seconds>', `the time allowed for one request (default: ${DEFAULT_SECONDS})`, seconds);
}

function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= MOST_SECONDS) return value;
  throw new InvalidArgumentError(`Give a number above 0, and up to ${MOST_SECONDS}.`);
}

export function sharingSettings(project: Project, flags: SharingFlags): SharingSettings {
  return {
    workspace: project.workspace(),
    force: flags.force === true,
    dryRun: flags.dryRun === true,
    network: {
      api: secureUrl(flags.githubApi ?? (process.env.GITHUB_API_URL || DEFAULT_API)),
      token: process.env.GITHUB_TOKEN?.trim() || undefined,
      timeout: Math.ceil((flags.timeout ?? DEFAULT_SECONDS) * 1000),
      onStep: progress(),
    },
  };
}

/** `unchanged` is said where there was nothing to do. */
export function printReport(report: SharingReport, { json }: SharingFlags, unchanged: string): void {
  const { modules, written, deleted, warnings, dryRun } = report;
  if (json) stdout.json(report);
  else {
    for (const { name, change, source, revision } of modules) {
      const from = change === 'removed' ? '' : ` from ${source}${revision ? `@${revision}` : ''}`;
      stdout.line(paint('green', dryRun ? `would be ${change}` : change), ` ${name}`, paint('dim', from));
    }
    for (const file of written) stdout.line(`  + ${file}`);
    for (const file of deleted) stdout.line(`  - ${file}`);
    if (modules.length + written.length + deleted.length === 0) stdout.line(unchanged);
    else if (dryRun) stdout.line('This was a dry run: nothing was changed.');
  }
  warnings.forEach(printWarning);
  if (modules.some(({ change }) => change === 'added' || change === 'updated')) {
    stderr.line(
      "A module is server code, and runs with your app's rights. None of it has run: read it before you render.",
    );
  }
}
