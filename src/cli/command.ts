import { type Command, InvalidArgumentError } from 'commander';

/** The flags that every command has. */
export interface ProjectFlags {
  readonly config?: string;
  readonly views?: string[];
  readonly modules?: string[];
}

export interface Help {
  /** The name and arguments, as in `render <view...>`. */
  readonly usage: string;
  readonly description: string;
  /** Whole command lines. */
  readonly examples: readonly [string, ...string[]];
}

/** Adds a command that has examples in its help, and the flags that `openProject` takes. */
export function defineCommand(program: Command, { usage, description, examples }: Help): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, filled(value)];
  return program
    .command(usage)
    .description(description)
    .addHelpText('after', example(examples))
    .optionsGroup('Project:')
    .option('--config <file>', "a file that exports the engine's options (default: vengeance.config.js)", filled)
    .option('--views <folder>', 'a views folder; repeat it for several (default: views)', collect)
    .option('--modules <root>', 'a module root; repeat it for several (default: modules)', collect)
    .optionsGroup('Options:');
}

export function example(lines: readonly string[]): string {
  return `\n${lines.length === 1 ? 'Example' : 'Examples'}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** For a flag that takes a path. An unset shell variable would otherwise mean the working directory. */
export function filled(value: string): string {
  if (value === '') throw new InvalidArgumentError('It is empty.');
  return value;
}
