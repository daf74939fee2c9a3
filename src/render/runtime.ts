import pug from 'pug-runtime';
import { VengeanceError } from '../diagnostics/error.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { attribute, booleanAsWord, classAttribute, classText, spacedClasses, styleText } from '../html/attributes.ts';
import { isChosen } from '../html/choices.ts';
import { escapeText, escapeValue, toText } from '../html/escape.ts';
import { presenceKey, slotKey } from '../html/names.ts';
import { withoutSourceMarks } from '../html/source-marks.ts';
import { spreadArguments } from './arguments.ts';
import { constantMethod } from './live/constant-method.ts';
import { selectOptions, textareaContent } from './live/controls.ts';
import { Joint } from './live/joint.ts';
import { printedLayer } from './live/layers.ts';
import { LiveWriter } from './live/writer.ts';
import { loadingModule } from './loading/module.ts';
import { keptForLater } from './loading/promises.ts';
import { withFallback } from './loading/slot-fallbacks.ts';
import { mixinAttributes, printAttributes } from './spread-attributes.ts';
import type { Slots } from './types.ts';
import { vouch } from './written.ts';

const NOTHING: readonly never[] = [];

/** The functions that generated code calls. */
export const runtime = {
  booleanAsWord,
  attribute,
  classAttribute,
  classText,
  constantMethod,
  escapeText,
  escapeValue,
  keptForLater,
  isChosen,
  Joint,
  LiveWriter,
  loadingModule,
  mixinAttributes,
  printAttributes,
  printedLayer,
  pug,
  selectOptions,
  slotKey,
  spacedClasses,
  spreadArguments,
  styleText,
  textareaContent,
  vouch,
  withFallback,
  withoutSourceMarks,

  /** One term of a string sum, where `null` is the word. */
  escapeTerm(value: unknown): string {
    return typeof value === 'number' ? toText(value) : escapeText(toText(value));
  },

  /** A `${}` of a template literal, which asks `toString` first. */
  escapeSubstitution(value: unknown): string {
    return typeof value === 'number' ? toText(value) : escapeText(`${value}`);
  },

  /** What stands between an attribute's quotes, for a string or a number. Any other value needs `attribute`. */
  plainAttributeText(value: unknown, escaped: boolean): string | undefined {
    if (typeof value === 'string') return escaped ? escapeText(value) : value;
    return Number.isFinite(value) ? toText(value) : undefined;
  },

  /** The keys that `each` visits in an object. Pug takes inherited ones too. */
  keysOf(object: object): string[] {
    const keys: string[] = [];
    for (const key in object) keys.push(key);
    return keys;
  },

  /** What `each` loops over in a module. */
  loopable(value: Partial<Iterable<unknown> & ArrayLike<unknown>> | null | undefined): unknown {
    if (Array.isArray(value)) return value;
    if (value === null || value === undefined) return NOTHING;
    return typeof value !== 'string' && value[Symbol.iterator] ? Array.from(value as Iterable<unknown>) : value;
  },

  filledSlots(slots: Slots): Record<string, true> {
    const filled: Record<string, true> = Object.create(null);
    for (const [key, content] of Object.entries(slots ?? {})) {
      const name = key.slice(slotKey('').length);
      if (typeof content === 'function' && (slots?.[presenceKey(name)] as unknown) !== false) filled[name] = true;
    }
    return filled;
  },

  noMixin(name: unknown, mixins: object, uncalled: string[]): never {
    throw new VengeanceError('MIXIN_NOT_FOUND', {
      message: `There is no mixin \`${String(name)}\` here.`,
      fix:
        didYouMean(String(name), [...Object.keys(mixins), ...uncalled]) ??
        'Define or include it above this call. A module sees only its own mixins.',
    });
  },
};

export type Runtime = typeof runtime;
