// Idiomorph is one function with many settings, so no bundler can tell what of it goes unused. `client/frames/morph.ts`
// calls it in one way: with a fragment, for an element's children, with two callbacks, and seeing to focus and the values
// of controls itself. Here the expressions that this settles become simpler ones, and what only other callers reach is
// taken out. That more than halves it.
//
// The lists hold for the one version that `package.json` names.

import type * as Acorn from 'acorn';
import type * as AcornWalk from 'acorn-walk';
import { lazy } from '../../files/lazy.ts';
import type { UnitSnapshot } from './unit.ts';

const acorn = lazy<typeof Acorn>('acorn');
const acornWalk = lazy<typeof AcornWalk>('acorn-walk');

/** Expressions as the library writes them, by what each comes to for us. */
const SETTLED = {
  true: [
    'ctx.morphStyle === "innerHTML"',
    'insertionPoint != endPoint',
    'cursor != endPoint',
    // The values of controls are set by `morph.ts`.
    'ignoreValueOfActiveElement(oldElt, ctx)',
    // An element's `nodeValue` is null, and so never differs.
    'type === 3',
    'elt?.tagName !== "BODY"',
  ],
  false: [
    'ctx.ignoreActive',
    'is.headElement(oldNode)',
    'ignoreValueOfActiveElement(oldNode, ctx)',
    '!["innerHTML", "outerHTML"].includes(morphStyle)',
    'morphStyle === "innerHTML"',
    '!["merge", "append", "morph", "none"].includes(headStyle)',
    'ctx.callbacks.beforeNodeAdded(newChild) === false',
    'ctx.callbacks.beforeNodeRemoved(node) === false',
    'newContent.__idiomorphRoot',
    'ctx.target.getAttribute?.("id") === id',
    'rootElt.getAttribute?.("id")',
    'node === ctx.pantry',
    '!oldAttribute',
  ],
  undefined: [
    'ctx.callbacks.afterNodeAdded(newEmptyChild)',
    'ctx.callbacks.afterNodeAdded(newClonedChild)',
    'ctx.callbacks.afterNodeRemoved(node)',
    'ctx.callbacks.afterNodeMorphed(oldNode, newContent)',
    'Array.from(oldElt.childNodes)',
    // A module is strict already.
    '"use strict"',
  ],
  oldNode: ['normalizeElement(oldNode)'],
  newContent: ['normalizeParent(newContent)'],
  config: ['mergeDefaults(config)'],
  // This guards a warning.
  'process.env.NODE_ENV !== "production" && duplicateIds.size': ['duplicateIds.size'],
  'node.remove()': ['node.parentNode?.removeChild(node)'],
  softMatch: ['softMatch || null'],
  '!ctx.callbacks.beforeNodeMorphed(oldNode, newContent)': [
    'ctx.callbacks.beforeNodeMorphed(oldNode, newContent) === false',
  ],
  // All nodes are of this window.
  document: ['ctx.doc', 'oldNode.ownerDocument'],
  'newChild instanceof Element': ['is.element(newChild)'],
  'oldParent instanceof HTMLTemplateElement': ['is.templateElement(oldParent) && is.templateElement(newParent)'],
  'rootElt.querySelectorAll("[id]")': ['rootElt.querySelectorAll?.("[id]") ?? []'],
  // Our callback does not ask how an attribute changes.
  '!ctx.callbacks.beforeAttributeUpdated(newAttribute.name, oldElt)': [
    'ignoreAttribute(newAttribute.name, oldElt, "update", ctx)',
  ],
  '!ctx.callbacks.beforeAttributeUpdated(oldAttribute.name, oldElt)': [
    'ignoreAttribute(oldAttribute.name, oldElt, "remove", ctx)',
  ],
};

/** Functions that, for us, only call their last argument with the context. */
const WRAPPERS = ['withHeadBlocking', 'saveAndRestoreFocus'];

/** Declarations, by the first name that each binds. */
const UNUSED_DECLARATIONS = [
  ...['noOp', 'defaults', 'mergeDefaults', 'morphStyle', 'headStyle', 'normalizeElement'],
  ...['morphOuterHTML', 'handleHeadElement', 'ignoreValueOfActiveElement', 'syncInputValue', 'syncBooleanAttribute'],
  ...['is', 'ignoreAttribute', ...WRAPPERS],
];

/** Members of the objects that it makes. */
const UNUSED_MEMBERS = [
  ...['defaults', 'newContent', 'config', 'morphStyle', 'ignoreActive', 'ignoreActiveValue', 'restoreFocus', 'head'],
  'doc',
];

export function withTrimmedIdiomorph(snapshot: UnitSnapshot): UnitSnapshot {
  const units = new Map(snapshot.units);
  for (const [key, unit] of units) {
    if (!unit.label.includes('/idiomorph/')) continue;
    const code = trimmed(unit.code);
    units.set(key, { ...unit, code, source: { ...unit.source, text: code } });
  }
  return { ...snapshot, units };
}

function trimmed(code: string): string {
  const values = new Map(Object.entries(SETTLED).flatMap(([value, texts]) => texts.map((text) => [text, value])));
  const unmet = new Set([...values.keys(), ...UNUSED_DECLARATIONS, ...UNUSED_MEMBERS]);
  const edits: { start: number; end: number; text: string }[] = [];
  const replace = (rule: string, start: number, end: number, text: string): void => {
    unmet.delete(rule);
    edits.push({ start, end, text });
  };

  acornWalk().full(acorn().parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (found) => {
    const node = found as Acorn.AnyNode;
    const written = code.slice(node.start, node.end);
    const name = declaredName(node);
    if (values.has(written)) replace(written, node.start, node.end, values.get(written) as string);
    else if (UNUSED_DECLARATIONS.includes(name)) replace(name, node.start, node.end, '');
    else if (node.type === 'CallExpression' && WRAPPERS.includes(nameOf(node.callee))) {
      const { start, end } = node.arguments.at(-1) as Acorn.Node;
      edits.push({ start: node.start, end: start, text: '(' }, { start: end, end: node.end, text: ')(ctx)' });
    } else if (node.type === 'ObjectExpression') {
      for (const [index, member] of node.properties.entries()) {
        const key = member.type === 'Property' ? nameOf(member.key) : '';
        // Its comma goes with it.
        const end = node.properties[index + 1]?.start ?? node.end - 1;
        if (UNUSED_MEMBERS.includes(key)) replace(key, member.start, end, '');
      }
    }
  });
  // An app's `overrides` may have installed another version, which then stays whole.
  if (unmet.size > 0) return code;

  let [result, position] = ['', 0];
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (start < position) continue;
    result += code.slice(position, start) + text;
    position = end;
  }
  return result + code.slice(position);
}

function declaredName(node: Acorn.AnyNode): string {
  if (node.type === 'FunctionDeclaration') return nameOf(node.id);
  const id = node.type === 'VariableDeclaration' ? node.declarations[0]?.id : undefined;
  const [first] = id?.type === 'ObjectPattern' ? id.properties : [];
  return nameOf(first?.type === 'Property' ? first.key : id);
}

function nameOf(node: Acorn.AnyNode | null | undefined): string {
  return node?.type === 'Identifier' ? node.name : '';
}
