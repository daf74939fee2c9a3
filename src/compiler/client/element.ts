import { spellsBooleans } from '../../html/attributes.ts';
import { setterNameOf } from '../../html/setters.ts';
import { propertyKey } from '../javascript.ts';
import type { ControlBinding, ElementSite, Layer, Named } from '../live/site.ts';
import { expression, MARK, type Naming } from './expressions.ts';
import { handlerFunction, listenAbove, listensAbove } from './handlers.ts';
import { runtime } from './runtime-name.ts';

const ELEMENT = 'v$element';
const CONTROLS = ['input', 'select', 'textarea'];
/** Extensions and libraries put their own elements beside these. Finding them by their tag takes more code. */
const DECORATED = [...CONTROLS, 'form', 'a', 'img', 'video', 'iframe', 'table', 'pre'];
const BOUNDS = ['min', 'max', 'step'];
const BINDERS = { value: 'bindValue', select: 'bindSelect', checked: 'bindChecked', group: 'bindGroup' } as const;

/** Attributes come first, as a control's `type` and bounds decide what its value may be. Handlers see bound data. */
export function elementSteps(site: ElementSite, naming: Naming): string[] {
  const { tag, attributes, merged, content, editable, rawText, properties, binding, handlers, ref } = site;
  const found = DECORATED.includes(tag)
    ? `${runtime('findElement')}(${MARK}, "${tag}")`
    : `${runtime('elementOf')}(${MARK})`;
  const steps = [`const ${ELEMENT} = ${found};`];
  for (const attribute of inWritingOrder(attributes))
    steps.push(attributeStep(attribute, setterOf(attribute.name, site), naming));
  if (merged) {
    const layers = [...merged.layers.flatMap((layer) => layerCodes(layer, naming))];
    const fallen = merged.fallen ? layerCodes(merged.fallen, naming).map((code) => `...${code}`) : [];
    steps.push(
      `${runtime('mergedAttributes')}(${ELEMENT}, ${JSON.stringify(merged.names)}, () => [[${layers}], {${fallen}}]${mergedSetters(merged, site)});`,
    );
  }
  if (content && editable)
    steps.push(`${runtime('editable')}(${ELEMENT}, () => ${expression(content, naming)}, ${editable === 'html'});`);
  else if (content) steps.push(`${runtime('content')}(${ELEMENT}, () => ${expression(content, naming)});`);
  if (rawText) {
    const pieces = rawText.map((piece) =>
      typeof piece === 'string' ? JSON.stringify(piece) : `${runtime('escapeValue')}${expression(piece, naming)}`,
    );
    steps.push(`${runtime('rawText')}(${ELEMENT}, () => ${pieces.join(' + ')});`);
  }
  for (const property of properties)
    steps.push(
      `${runtime('property')}(${ELEMENT}, ${JSON.stringify(property.name)}, () => ${namedValue(property, naming)});`,
    );
  if (binding) steps.push(bindingStep(binding, naming));
  for (const name of controlledNames(site)) steps.push(`${runtime('undoRestoring')}(${ELEMENT}, "${name}");`);
  for (const handler of handlers) {
    if (listensAbove(handler)) steps.push(listenAbove(handler, `[${ELEMENT}]`, naming));
    else
      steps.push(
        `${runtime('listen')}(${ELEMENT}, ${JSON.stringify(handler.type)}, ${handlerFunction(handler, `[${ELEMENT}]`, naming)});`,
      );
  }
  if (ref !== undefined) steps.push(`${runtime('reference')}($refs, ${JSON.stringify(ref)}, () => ${ELEMENT});`);
  return steps;
}

/** The value of an attribute or an argument. Several classes become one string. */
export function namedValue({ values }: Named, naming: Naming): string {
  const codes = values.map((value) => expression(value, naming));
  return codes.length === 1 ? `${codes[0]}` : `${runtime('classText')}([${codes}])`;
}

/** A range clamps its value to the bounds that it has at that moment, so live bounds are written first. */
function inWritingOrder(attributes: readonly Named[]): readonly Named[] {
  if (!attributes.some(({ name }) => BOUNDS.includes(name))) return attributes;
  return attributes.toSorted((a, b) => +(a.name === 'value') - +(b.name === 'value'));
}

/** The live `checked` and `value` of a control whose handler, in place of a `bind:`, writes the data. */
function controlledNames({ tag, attributes, merged, binding, handlers }: ElementSite): string[] {
  const isHandled = handlers.some(({ type }) => ['input', 'change', 'click'].includes(type));
  if (!CONTROLS.includes(tag) || !isHandled || (binding && !binding.isOneWay)) return [];
  const live = merged?.names ?? attributes.map(({ name }) => name);
  return live.filter((name) => name === 'checked' || name === 'value');
}

/** The code of an attribute's setter, if it needs one. */
function setterOf(name: string, { tag, binding }: ElementSite): string | undefined {
  const setter = name === 'value' && binding?.isOneWay ? undefined : setterNameOf(tag, name);
  return setter && runtime(setter);
}

/** The last argument of `mergedAttributes`, which names no more setters than the element can need. */
function mergedSetters({ names, layers }: NonNullable<ElementSite['merged']>, site: ElementSite): string {
  if (layers.some((layer) => 'data' in layer)) return `, ${runtime('anySetter')}(${ELEMENT})`;
  const cases = names.flatMap((name) => {
    const setter = setterOf(name, site);
    return setter ? `v$name === ${JSON.stringify(name)} ? ${setter} : ` : [];
  });
  return cases.length > 0 ? `, (v$name) => ${cases.join('')}void 0` : '';
}

function attributeStep(attribute: Named, setter: string | undefined, naming: Naming): string {
  const { name } = attribute;
  let value = namedValue(attribute, naming);
  if (name === 'class') value = `${attribute.values.length === 1 ? `${runtime('classText')}${value}` : value} || null`;
  else if (name === 'style') value = `${runtime('styleText')}(${value}) || null`;
  else value = `${runtime('attributeText')}(${spellsBooleans(name) ? `${runtime('booleanAsWord')}(${value})` : value})`;
  return `${runtime('attribute')}(${ELEMENT}, ${JSON.stringify(name)}, () => ${value}${setter ? `, ${setter}` : ''});`;
}

function layerCodes(layer: Layer, naming: Naming): string[] {
  if ('data' in layer) return [`${runtime('fromData')}(${expression(layer.data, naming)})`];
  if ('written' in layer)
    return [`{${layer.written.map((named) => `${propertyKey(named.name)}: ${namedValue(named, naming)}`)}}`];
  const live = layer.leftovers.map((name) => `${propertyKey(name)}: $[${JSON.stringify(name)}]`);
  return [expression(layer.sent, naming), ...(live.length > 0 ? [`${runtime('given')}({${live}})`] : [])];
}

function bindingStep({ kind, isOneWay, mayHoldDate, target, choice }: ControlBinding, naming: Naming): string {
  const code = expression(target, naming);
  const own = choice ? `, () => ${expression(choice, naming)}` : '';
  return `${runtime(mayHoldDate ? 'bindDate' : BINDERS[kind])}(${ELEMENT}, () => ${code}, (v$value) => { ${isOneWay ? '' : `${code} = v$value;`} }${own});`;
}
