import { DEFAULT_SLOT } from '../../../../html/names.ts';
import { isNamePart } from '../../../../modules/names.ts';
import type { WrittenValue } from '../../../protocol/template.ts';
import { refuse, USE_CODE_PANE } from '../../refuse.ts';
import { shownValue } from '../read.ts';
import { gapsBetweenAttributes } from '../syntax/habits.ts';
import { moduleNameSteps, stringIn } from '../syntax/heads.ts';
import {
  type AbstractNode,
  attributeOf,
  called,
  isTag,
  type SyntaxAttribute,
  type SyntaxNode,
  stepsOfType,
  type WrittenAttribute,
} from '../syntax/node.ts';
import { insertion, replacement, type Splice } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { toWritten, writeAttribute, writeName } from '../write/values.ts';
import { change } from './change.ts';

function refuseUnlessTag(node: SyntaxNode): void {
  if (!isTag(node)) refuse(`${called(node)} has no attributes.`, 'Select an element or a module.');
}

export function setAttribute(
  template: EditableTemplate,
  node: SyntaxNode,
  name: string,
  value: WrittenValue | null,
): EditableTemplate {
  refuseUnlessTag(node);
  if (name === 'id' && node.htmlId !== undefined) return setShorthandId(template, node, value);
  const old = attributeOf(node, name);
  if (value === null) {
    if (!old) return template;
    const rest = node.attributes.filter((attribute) => attribute !== old);
    return changeAttributes(template, node, removal(template, node, old), rest);
  }
  if (old && JSON.stringify(shownValue(old)) === JSON.stringify(value)) return template;

  const quote = /^['"]/.exec(old?.code ?? '')?.[0] ?? template.habits.quote;
  const escaped = old === undefined || old.escaped || 'literal' in value || 'literal' in shownValue(old);
  const written = { ...toWritten({ name, value }, quote), escaped };
  if (!old) return changeAttributes(template, node, addition(template, node, written), [...node.attributes, written]);

  const splice =
    old.code !== undefined && written.code !== undefined && escaped === old.escaped
      ? replacement({ start: old.end - old.code.length, end: old.end }, written.code)
      : replacement({ start: old.nameEnd, end: old.end }, written.code === undefined ? '' : `=${written.code}`);
  const attributes = node.attributes.map((attribute) => (attribute === old ? written : attribute));
  return changeAttributes(template, node, splice, attributes);
}

export function renameAttribute(
  template: EditableTemplate,
  node: SyntaxNode,
  name: string,
  to: string,
): EditableTemplate {
  const old = attributeOf(node, name) ?? refuse(`${called(node)} has no attribute \`${name}\`.`, 'Add it first.');
  if (to === name) return template;
  if (to !== 'class' && (attributeOf(node, to) || (to === 'id' && node.htmlId !== undefined))) {
    refuse(`${called(node)} already has \`${to}\`.`, 'Choose another name, or remove that one first.');
  }
  const splice = replacement({ start: old.start, end: old.nameEnd }, writeName(to, template.habits.quote));
  const attributes = node.attributes.map((attribute) => (attribute === old ? { ...old, name: to } : attribute));
  return changeAttributes(template, node, splice, attributes);
}

function changeAttributes(
  template: EditableTemplate,
  node: SyntaxNode,
  splice: Splice,
  attributes: WrittenAttribute[],
): EditableTemplate {
  const has = (name: string): boolean => attributes.some((attribute) => attribute.name === name);
  if (node.kind === 'module' && has('is') !== (attributeOf(node, 'is') !== undefined)) {
    refuse('`is` makes a tag pick its module at run time, which changes what its name means.', USE_CODE_PANE);
  }
  let abstractNode: AbstractNode = { ...node, attributes };
  if (template.kind === 'module' && node.steps[0].first.type === 'tag' && node.steps[0].first.val === 'slot') {
    const named = attributes.find(({ name }) => name === 'name');
    const name = named ? (stringIn(named.code) ?? 'slot') : DEFAULT_SLOT;
    abstractNode = has('native')
      ? { ...abstractNode, kind: 'element', name: 'slot' }
      : { ...abstractNode, kind: 'slot', name };
  }
  return change(template, [splice, ...argumentBrackets(node, attributes)], [[node, [abstractNode]]]);
}

/** Pug takes the first brackets after a mixin's name for its arguments, unless they start with `name=`. */
function argumentBrackets({ kind, steps }: SyntaxNode, [first]: readonly WrittenAttribute[]): Splice[] {
  const [call, next] = steps;
  const isNext = next === undefined || next.first.type !== 'class';
  const isPlain = first === undefined || (first.code !== undefined && first.escaped && /^[-\w]+$/.test(first.name));
  if (kind !== 'mixinCall' || call.first.args !== null || !isNext || isPlain) return [];
  return [replacement({ start: call.end - 1, end: call.end }, `${String(call.first.val).at(-1)}()`)];
}

function addition(template: EditableTemplate, node: SyntaxNode, attribute: WrittenAttribute): Splice {
  const { source, habits } = template;
  const text = writeAttribute(attribute, habits.quote);
  const list = stepsOfType(node, 'start-attributes').at(-1);
  const last = node.attributes.at(-1);
  if (!list) {
    const named = node.steps.findLast(({ first }) => first.type !== 'slash' && first.type !== '&attributes');
    return insertion((named ?? node.steps[0]).end, `(${text})`);
  }
  if (!last || last.end < list.start) return replacement(list, `(${text})`);

  const gaps = gapsBetweenAttributes(node, source);
  const before = source.text.slice(source.lineStart(last.start), last.start);
  const comma = (gaps.at(-1) ?? habits.separator).includes(',') ? ',' : '';
  if (before.trim() === '') return insertion(last.end, `${comma}\n${before}${text}`);
  return insertion(last.end, (gaps.at(-1) ?? habits.separator) + text);
}

function removal({ source }: EditableTemplate, node: SyntaxNode, old: SyntaxAttribute): Splice {
  const list = node.steps.find(({ start, end }) => start < old.start && old.start < end) ?? old;
  const together = node.attributes.filter(({ start }) => list.start < start && start < list.end);
  const [previous, next] = [together[together.indexOf(old) - 1], together[together.indexOf(old) + 1]];
  const breaksBefore = previous !== undefined && source.text.slice(previous.end, old.start).includes('\n');
  const breaksAfter = next !== undefined && source.text.slice(old.end, next.start).includes('\n');
  if (next && (!previous || (breaksBefore && !breaksAfter)))
    return replacement({ start: old.start, end: next.start }, '');
  return replacement(previous ? { start: previous.end, end: old.end } : list, '');
}

function setShorthandId(template: EditableTemplate, node: SyntaxNode, value: WrittenValue | null): EditableTemplate {
  const step = stepsOfType(node, 'id')[0] ?? node;
  const literal = value && 'literal' in value ? value.literal : undefined;
  if (typeof literal === 'string' && /^[\w-]+$/.test(literal)) {
    return change(template, [replacement(step, `#${literal}`)], [[node, [{ ...node, htmlId: literal }]]]);
  }
  const needsTag = step === node.steps[0] && node.steps[1]?.first.type !== 'class';
  const splice = replacement(step, needsTag ? 'div' : '');
  const without = change(template, [splice], [[node, [{ ...node, htmlId: undefined }]]]);
  return value ? setAttribute(without, without.node(node.id), 'id', value) : without;
}

/** Sets the `.a.b` of a tag. Names that Pug does not take in that form go into its `class` attribute. */
export function setClasses(template: EditableTemplate, node: SyntaxNode, given: readonly string[]): EditableTemplate {
  refuseUnlessTag(node);
  const names = [...new Set(given.flatMap((name) => name.split(/\s+/)).filter(Boolean))];
  const isBareM = node.kind === 'element' && node.name === 'm';
  const classes = names.filter((name) => isNamePart(name) && !isBareM);
  const nameSteps = moduleNameSteps(node);
  const steps = stepsOfType(node, 'class').slice(nameSteps.length);
  const [head] = node.steps;
  const isBare = head === steps[0] && classes.length === 0 && node.steps[steps.length]?.first.type !== 'id';

  const splices = steps.map((step, index) => {
    const kept = index === steps.length - 1 ? classes.slice(index) : classes.slice(index, index + 1);
    return replacement(step, (isBare && index === 0 ? 'div' : '') + kept.map((name) => `.${name}`).join(''));
  });
  if (steps.length === 0) {
    const end = node.steps[1]?.first.type === 'id' ? node.steps[1].end : (nameSteps.at(-1) ?? head).end;
    splices.push(insertion(end, classes.map((name) => `.${name}`).join('')));
  }
  const result = change(template, splices, [[node, [{ ...node, classes }]]]);
  const others = names.filter((name) => !classes.includes(name));
  return others.length === 0 ? result : addToClassAttribute(result, result.node(node.id), others);
}

function addToClassAttribute(template: EditableTemplate, node: SyntaxNode, names: readonly string[]): EditableTemplate {
  const old = attributeOf(node, 'class');
  const had = old ? stringIn(old.code) : '';
  if (had === undefined) {
    refuse(`\`${names[0]}\` cannot be written as \`.${names[0]}\`.`, 'Add it to the expression in `class`.');
  }
  const literal = [...new Set([...had.split(/\s+/).filter(Boolean), ...names])].join(' ');
  return setAttribute(template, node, 'class', { literal });
}
