import type { Node as SelectorPart } from 'postcss-selector-parser';
import { staticKey, tryExpression } from '../../../../compiler/javascript.ts';
import type { SideMatcher } from '../../style/split-selector.ts';
import { stringIn } from '../syntax/heads.ts';
import { lineage, type SyntaxNode, stepsOfType, within } from '../syntax/node.ts';
import type { SiblingRun } from '../syntax/runs.ts';
import type { EditableTemplate } from '../syntax/template.ts';

/** Tells which side of an extraction a selector may describe. Around a partial there may be any element. */
export function sideMatcherOf({ nodes }: EditableTemplate, run: SiblingRun, isPartial: boolean): SideMatcher {
  const moving = new Set(within(run));
  const staying = nodes.filter((node) => !moving.has(node));
  const hasUnseen = isPartial || staying.some(({ kind }) => kind === 'include');
  return (compound) => {
    const fits = (node: SyntaxNode): boolean =>
      (node.kind === 'element' || hasInlineTags(node)) &&
      // The other classes of `.item.open` may come from a caller or a script.
      (compound.every((part) => mayFit(node, part)) ||
        compound.some(({ type, value = '' }) => type === 'class' && node.classes.includes(value)));
    return {
      moving: [...moving].some(fits),
      staying: hasUnseen || staying.some(fits),
      above: isPartial || lineage(run[0].parent).some(fits),
    };
  };
}

function hasInlineTags({ steps }: SyntaxNode): boolean {
  return steps.some(({ tokens }) => tokens.some(({ type }) => type === 'start-pug-interpolation'));
}

function mayFit(node: SyntaxNode, part: SelectorPart): boolean {
  if (part.type !== 'tag' && part.type !== 'class' && part.type !== 'id') return true;
  const tokens = node.steps.flatMap((step) => step.tokens);
  const isWritten = tokens.some(({ type, val }) => type === part.type && val === part.value);
  if (part.type === 'tag')
    return isWritten || node.name.startsWith('#') || node.name.toLowerCase() === part.value.toLowerCase();
  const values = tokens.filter(({ type, name }) => type === 'attribute' && name === part.type);
  const mayGive = (code: string): boolean =>
    stringIn(code)?.split(/\s+/).includes(part.value) ?? mayCompute(code, part.value);
  return isWritten || stepsOfType(node, '&attributes').length > 0 || values.some(({ val }) => mayGive(String(val)));
}

/** `{ done: … }` gives only its keys. Any other code may give any name. */
function mayCompute(code: string, name: string): boolean {
  const tree = tryExpression(code);
  if (tree?.type !== 'ObjectExpression') return true;
  return tree.properties.some((part) => {
    const key = part.type === 'Property' ? staticKey(part.key, part.computed) : undefined;
    return key === undefined || key.split(/\s+/).includes(name);
  });
}
