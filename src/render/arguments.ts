import { classText } from '../html/attributes.ts';
import { isDirective, isReservedArgument } from '../html/names.ts';
import type { Arguments } from './types.ts';
import { spreadEntries } from './written.ts';

/** A tag's arguments with its spreads laid over them. `vouched` gathers those that some template wrote. */
export function spreadArguments(written: Arguments, spreads: readonly unknown[], vouched: Arguments = {}): Arguments {
  const args = { ...written };
  for (const [name, value, note] of spreadEntries(spreads)) {
    if (value === undefined || isReservedArgument(name) || isDirective(name)) continue;
    addArgument(args, name, value);
    if (note) addArgument(vouched, name, value);
  }
  return args;
}

/** Classes add up; any other argument replaces the one before it. */
export function addArgument(args: Arguments, name: string, value: unknown): void {
  args[name] = name === 'class' && args.class ? classText([args.class, value]) : value;
}
