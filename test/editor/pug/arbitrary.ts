import fc from 'fast-check';
import { allNodes } from './support.ts';

const AWKWARD = [
  ...[
    '#{',
    '#{a}',
    '!{a}',
    '#[b c]',
    '#[',
    ']',
    '}',
    '#',
    '!',
    '\\',
    '\\#{',
    '\\n',
    '${a}',
    '|',
    '.',
    '= a',
    '- a',
    '//',
  ],
  ...[
    '<b>',
    '</p>',
    '<',
    '>',
    '<!--',
    '&',
    '&amp;',
    '&copy',
    '&#60;',
    '"',
    "'",
    '`',
    '```',
    '~~~',
    ': ',
    '(',
    ')',
    ',',
  ],
  ...[
    ' ',
    '  ',
    '\t',
    '\n',
    '\n\n',
    '\r',
    '\r\n',
    '\u2028',
    '\u00a0',
    '\uFEFF',
    '\ud800',
    '😀',
    'é',
    'a',
    'word',
    'if',
    '$&',
  ],
];

export const awkwardText = fc
  .array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 6 })
  .map((all) => all.join(''));

const expression = fc.constantFrom(
  'title',
  '1 + 2',
  '"a" in {}',
  '1, 2',
  '{ a: [1] }',
  '`)${1}`',
  '/[)"]/.source',
  '1 ? 2 : 3',
  'typeof a',
  '[\n  1,\n]',
);
const literal = fc.oneof(awkwardText, fc.constantFrom(true, false, null, -1.5, ['a'], { 'b-c': {} }));
const value = fc.oneof(fc.record({ literal }), fc.record({ expression }));
const content = fc.oneof(
  fc.record({ literal: awkwardText }),
  fc.record({ expression }),
  fc.record({ pug: fc.constantFrom('a #{1} #[b c]', '<i>a</i>\n&copy;', 'plain') }),
);
const name = fc.constantFrom('title', 'id', 'class', 'data-a', 'href', '@click', '[a]');
const attributes = fc.uniqueArray(fc.record({ name, value }), { maxLength: 2, selector: (one) => one.name });
const tag = fc.constantFrom('div', 'span', 'hr', 'x-y');

const control = fc.constantFrom({ kind: 'if', code: '1 < 2' }, { kind: 'each', code: 'fresh in [1]' });
const leaf = fc.oneof(
  fc.record({ kind: fc.constant('element'), name: tag, attributes }),
  fc.record({ kind: fc.constant('element'), name: fc.constant('p'), content }),
  fc.record({ kind: fc.constant('text'), content }),
);
const newNode = fc.oneof(
  leaf,
  control,
  fc.record({ kind: fc.constant('module'), name: fc.constant('test.box'), children: fc.array(leaf, { maxLength: 2 }) }),
);

// Nodes are numbers here, and are looked up in the template as it is by then.
const node = fc.noBias(fc.nat(9999));
const place = fc.record({
  where: fc.constantFrom('before', 'after', 'inside'),
  node,
  slot: fc.constantFrom(undefined, undefined, 'side'),
});
const of = (type, parts) => fc.record({ type: fc.constant(type), ...parts });

export const editPlan = fc.oneof(
  { weight: 3, arbitrary: of('insert', { place, node: newNode }) },
  { weight: 4, arbitrary: of('move', { node, place }) },
  of('duplicate', { node }),
  of('remove', { node }),
  of('wrap', { node, wrapper: fc.oneof(control, fc.constant({ kind: 'element', name: 'section' })) }),
  { weight: 2, arbitrary: of('setContent', { node, content: fc.option(content) }) },
  { weight: 2, arbitrary: of('setAttribute', { node, name, value: fc.option(value, { freq: 3 }) }) },
  of('renameAttribute', { node, to: name }),
  of('setClasses', { node, classes: fc.subarray(['a', 'b-c', 'w-1/2']) }),
  of('setTag', { node, name: tag }),
  of('setCode', { node, code: expression }),
);

const SUITS = {
  setContent: ({ kind, children }) => kind === 'text' || (kind === 'element' && children.length === 0),
  setAttribute: ({ kind }) => ['element', 'module', 'mixinCall'].includes(kind),
  setClasses: ({ kind }) => ['element', 'module', 'mixinCall'].includes(kind),
  setTag: ({ kind }) => kind === 'element',
  renameAttribute: ({ attributes }) => attributes.length > 0,
  setCode: ({ kind, code }) => code !== undefined && ['if', 'else', 'each', 'case', 'when', 'mixinCall'].includes(kind),
};

/** The edit that a plan stands for in this tree, if there is a node for it. */
export function editFrom(plan, tree) {
  const nodes = allNodes(tree);
  const pick = (number, suits = (_node) => true) => nodes.filter(suits)[number % nodes.filter(suits).length];
  const edit = { ...plan };
  if (plan.place) {
    const anchor = pick(plan.place.node, ({ takesChildren }) => plan.place.where !== 'inside' || takesChildren);
    const slot = plan.place.where === 'inside' && anchor?.name === 'test.box' ? plan.place.slot : undefined;
    edit.place = { where: plan.place.where, node: anchor?.id, slot };
  }
  if (plan.type === 'insert') return edit;

  const target = pick(plan.node, SUITS[plan.type]);
  const own = target?.attributes[plan.node % target.attributes.length]?.name;
  if (plan.type === 'renameAttribute' || (plan.type === 'setAttribute' && own && plan.node % 2 === 0)) edit.name = own;
  if (plan.type === 'setCode' && target?.kind === 'each')
    edit.code = `${/^(.*?) (?:in|of) /.exec(target.code)[1]} of [${plan.code}]`;
  return target && { ...edit, node: target.id };
}

/** The ways in which people save a file. */
export const saving = fc.record({ bom: fc.boolean(), crlf: fc.boolean(), tabs: fc.boolean(), ended: fc.boolean() });

export function savedAs(text, { bom, crlf, tabs, ended }) {
  let result = text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  if (tabs) result = result.replace(/^(?: {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2));
  if (!ended) result = result.replace(/\n$/, '');
  return (bom ? '\uFEFF' : '') + (crlf ? result.replaceAll('\n', '\r\n') : result);
}

const linesOf = (text) => text.replace(/^\uFEFF/, '').split(/(?<=\n)/);

/**
 * The lines that an edit had no business with, and that are yet not in the result, in order and byte for byte. It may
 * touch the nodes that it names, with their branches, and unfold what shares a line with them. Style rules may
 * move to the module `extracted`.
 */
export function disturbedLines(text, result, tree, edit, extracted = '') {
  const moved = new Set(linesOf(extracted.split(/(?=## Style)/)[1] ?? '').map((line) => line.trim()));
  const nodes = allNodes(tree);
  const byId = (id) => nodes.find((one) => one.id === id);
  const parentOf = (one) => byId(one.id.split('.').slice(0, -1).join('.'));
  const headEnd = (one) => one.line + one.source.split('\n').length - 1;
  const sharesLine = (child, parent) => child && parent && child.line <= headEnd(parent);
  const spans = [];
  const unfold = (one) => sharesLine(one, parentOf(one ?? { id: '' })) && spans.push([one.line, one.endLine]);

  const target = byId(edit.node);
  if (target) {
    const isWhole = ['move', 'remove', 'wrap', 'setContent', 'extract'].includes(edit.type);
    const siblings = parentOf(target)?.children ?? tree;
    const later = siblings.slice(siblings.indexOf(target) + 1);
    const last = target.kind === 'code' ? later.findLast(({ kind }) => kind === 'code') : undefined;
    const after = later.findIndex(({ kind }) => kind !== 'else' && kind !== 'comment');
    const branch = later.slice(0, after < 0 ? undefined : after).findLast(({ kind }) => kind === 'else');
    spans.push([target.line, isWhole ? (last ?? branch ?? target).endLine : headEnd(target)]);
    unfold(target);
  }
  const anchor = byId(edit.place?.node);
  if (anchor && edit.place.where !== 'inside') unfold(anchor);
  else if (anchor?.content) spans.push([anchor.line, anchor.endLine]);
  else if (anchor?.children.length === 1) unfold(anchor.children[0]);

  const kept = linesOf(result).map((line) =>
    line.endsWith('\n') ? line : line + (text.includes('\r\n') ? '\r\n' : '\n'),
  );
  let next = 0;
  return linesOf(text).filter((line, index) => {
    const isFree = line.trim() === '' || line.trim() === '//- empty' || moved.has(line.trim());
    if (isFree || spans.some(([first, last]) => first <= index + 1 && index + 1 <= last)) return false;
    const found = kept.findIndex(
      (one, at) => at >= next && (line.endsWith('\n') ? one : one.replace(/\r?\n$/, '')) === line,
    );
    if (found >= 0) next = found + 1;
    return found < 0;
  });
}
