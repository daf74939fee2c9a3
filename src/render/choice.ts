import { VengeanceError } from '../diagnostics/error.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Choice, LinkedCall } from './types.ts';

const LONGEST_SHOWN = 80;

/** What a tag with `is=` leads to. Each module is tied when it is first picked. */
export function choiceAmong<T>(
  namespace: string,
  candidates: ReadonlyMap<string, T>,
  tie: (target: T) => LinkedCall,
): Choice {
  const picked = new Map<unknown, LinkedCall>();
  const pick = (name: unknown): LinkedCall => {
    const target = typeof name === 'string' ? candidates.get(name) : undefined;
    if (!target) throw unknownChoice(name, namespace, [...candidates.keys()]);
    const site = tie(target);
    picked.set(name, site);
    return site;
  };
  return { pick: (name) => picked.get(name) ?? pick(name) };
}

function unknownChoice(name: unknown, namespace: string, known: string[]): VengeanceError {
  const choices = known.length > 0 ? `The choices are: ${known.join(', ')}.` : `Create a module in \`${namespace}/\`.`;
  if (typeof name !== 'string') {
    return new VengeanceError('MODULE_NAME', {
      message: `\`is\` must be the name of a module in \`${namespace}\`, but is ${name == null ? name : `of type ${typeof name}`}.`,
      fix: choices,
    });
  }
  const base = name.slice(name.lastIndexOf('.') + 1);
  return new VengeanceError('MODULE_NOT_FOUND', {
    message: `The namespace \`${namespace}\` has no module ${JSON.stringify(name.slice(0, LONGEST_SHOWN))}.`,
    fix: known.includes(base)
      ? `Give only the last part of the name: "${base}".`
      : (didYouMean(name, known) ?? choices),
  });
}
