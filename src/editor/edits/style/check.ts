import { valueParser } from '../../../assets/styles/postcss.ts';
import { ifSound } from '../../../diagnostics/outcome.ts';
import type { FenceView } from '../../protocol/module.ts';
import { refuse } from '../refuse.ts';
import { resolveSelectors } from './selectors.ts';
import { conditionOf, readSheet, valueIn } from './sheet.ts';

const PROPERTY = /^(?:--[\p{L}\p{N}_-]+|-?[a-z][a-z\d-]*)$/iu;
const TRIAL: FenceView = { section: 'style', index: 0, language: 'scss', flags: [], line: 1, column: 1, text: '' };

export function checkProperty(property: string): void {
  if (PROPERTY.test(property)) return;
  refuse(`\`${property}\` is not the name of a CSS property.`, 'Write one such as `color` or `--accent`.');
}

/** The selector as rules are read, if it is one. */
export function checkedSelector(written: string): string {
  const selector = resolveSelectors(written)?.join(', ') ?? '';
  const sheet = ifSound(() => readSheet({ ...TRIAL, text: `${selector} {}` }));
  const node = sheet?.rules[0]?.node;
  const isOne = sheet?.root.nodes.length === 1 && node?.type === 'rule' && node.selector === selector;
  if (isOne && !/^[&>+~]|[:>+~]$/.test(selector)) return selector;
  refuse(`\`${written}\` is not a selector.`, 'Write one such as `.card h2`.');
}

export function checkCondition(written: string): void {
  const [only, other] = ifSound(() => readSheet({ ...TRIAL, text: `${written} {}` }))?.root.nodes ?? [];
  if (only && !other && conditionOf(only) === written) return;
  refuse(`\`${written}\` is not a condition.`, 'Write one such as `@media (max-width: 40rem)`.');
}

/** Nothing compiles a `css` fence, so Sass in it would be saved, and then ignored by the browser. */
export function checkPlainCss(value: string, under: string | undefined): void {
  let sass = under?.startsWith('@include') ? under : undefined;
  valueParser()(`${under ?? ''} ${value}`).walk(({ type, value: word }) => {
    if (type === 'word' && (word.includes('$') || word.includes('#{'))) sass ??= word;
    return word !== 'url';
  });
  if (sass !== undefined)
    refuse(
      `\`${sass}\` is Sass, and this rule is in a \`css\` fence.`,
      'Write plain CSS, or change the fence to `scss`.',
    );
}

/** The value as declarations are read, if it stays one value with a declaration after it. */
export function checkedValue(written: string): string {
  const value = written.trim().replace(/\s*!\s*important$/i, ' !important');
  const sheet = ifSound(() => readSheet({ ...TRIAL, text: `a { b: ${value}; c: d; }` }));
  const [first, second] = sheet?.rules[0]?.declarations ?? [];
  const isOne = first && valueIn(first) === value && second?.prop === 'c' && !first.raws.value;
  if (isOne && !/[\r\n\f]/.test(value) && isBalanced(value)) return value;
  refuse(
    `\`${written}\` is not one CSS value.`,
    'Close its quotes and brackets, and leave out comments, line breaks, `;`, `{` and `}`.',
  );
}

function isBalanced(value: string): boolean {
  let balanced = true;
  valueParser()(value).walk((node) => {
    if (('unclosed' in node && node.unclosed) || (node.type === 'word' && node.value.includes(')'))) balanced = false;
  });
  return balanced;
}
