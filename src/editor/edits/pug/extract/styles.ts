import type { Node as SelectorPart } from 'postcss-selector-parser';
import { postcss, selectorParser } from '../../../../assets/styles/postcss.ts';
import { staticKey, tryExpression } from '../../../../compiler/javascript.ts';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../../../html/markers.ts';
import { refuse } from '../../refuse.ts';
import { stringIn } from '../syntax/heads.ts';
import { called, type Node, stepsOfType } from '../syntax/node.ts';

const SCOPE = new RegExp(
  `:where\\(\\[${SCOPE_ATTRIBUTE_PREFIX}[\\w-]+\\]\\)|\\[${SCOPE_ATTRIBUTE_PREFIX}[\\w-]+\\]`,
  'g',
);

/**
 * A scoped rule reaches only the elements written in its own module. It may rest on mixins, variables and ancestors
 * that stay behind, so it cannot be moved for the user; and it must not stop matching unseen.
 */
export function refuseScopedStyles(nodes: readonly Node[], css: string): void {
  const elements = nodes.filter((node) => node.kind === 'element' || hasInlineTags(node));
  postcss()
    .parse(css)
    .walkRules(({ selector }) => {
      if (!selector.includes(SCOPE_ATTRIBUTE_PREFIX)) return;
      const compounds = scopedCompounds(selector);
      const styled = elements.find((node) => compounds.some((parts) => parts.every((part) => mayFit(node, part))));
      if (!styled) return;
      refuse(
        `${called(styled)} may be styled by the scoped rule \`${selector.replace(SCOPE, '')}\`, which would not reach it in another module.`,
        'Cut its rules out of the Style section, extract it, and paste them into the new module.',
      );
    });
}

function hasInlineTags({ steps }: Node): boolean {
  return steps.some(({ tokens }) => tokens.some(({ type }) => type === 'start-pug-interpolation'));
}

/** The parts that describe one element, for each element that must be the module's own. */
function scopedCompounds(selector: string): SelectorPart[][] {
  const compounds: SelectorPart[][] = [];
  selectorParser()((list) => {
    list.walk((one) => {
      const isMark =
        one.type === 'selector' && String(one).trim().replace(SCOPE, '') === '' && one.parent?.type === 'pseudo';
      if (one.type !== 'selector' || isMark) return;
      compounds.push([]);
      for (const part of one.nodes) {
        if (part.type === 'combinator') compounds.push([]);
        else compounds.at(-1)?.push(part);
      }
    });
  }).processSync(selector);
  const isScope = (part: SelectorPart): boolean => String(part).trim().replace(SCOPE, '') === '';
  return compounds.filter((parts) => parts.some(isScope));
}

function mayFit(node: Node, part: SelectorPart): boolean {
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
