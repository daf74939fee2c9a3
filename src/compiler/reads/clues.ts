import type { Models } from '../../schema/declaration.ts';
import type { Rule } from '../../schema/runtime/rule.ts';

/** What a use of a value says about its kind. Sample data is made from these. */
export type Clue =
  | { readonly kind: 'declared'; readonly rule: Rule; readonly models: Models }
  | { readonly kind: 'default'; readonly value: unknown }
  /** It is compared with this text, or picks the module of this name. */
  | { readonly kind: 'choice'; readonly value: string }
  | { readonly kind: 'method'; readonly name: string }
  | { readonly kind: 'called' | 'number' };
