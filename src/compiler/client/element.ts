import { isAria } from '../../html/attributes.ts';
import { propertyKey } from '../javascript.ts';
import type { Binding, ElementSite, Layer, Named } from '../live/site.ts';
import { expression, MARK, type Naming } from './expressions.ts';
import { handlerFunction, listenAbove, listensAbove } from './handlers.ts';
import { runtime } from './runtime-name.ts';

const ELEMENT = 'v$element';
const CONTROL_ATTRIBUTES = ['value', 'checked', 'selected', 'muted'];
const BINDERS = { value: 'bindValue', select: 'bindSelect', checked: 'bindChecked', group: 'bindGroup' } as const;

/** Attributes come first, as a control's `type` and bounds decide what its value may be. Handlers see bound data. */
export function elementSteps(site: ElementSite, naming: Naming): string[] {
  const { attributes, merged, content, rawText, binding, handlers, ref } = site;
  const steps = [`const ${ELEMENT} = ${runtime('elementOf')}(${MARK});`];
  for (const attribute of attributes) steps.push(attributeStep(attribute, naming));
  if (merged) {
    const layers = [...merged.layers.flatMap((layer) => layerCodes(layer, naming))];
    const fallen = merged.fallen ? layerCodes(merged.fallen, naming).map((code) => `...${code}`) : [];
    steps.push(
      `${runtime('mergedAttributes')}(${ELEMENT}, ${JSON.stringify(merged.names)}, () => [[${layers}], {${fallen}}]);`,
    );
  }
  if (content) steps.push(`${runtime('content')}(${ELEMENT}, () => ${expression(content, naming)});`);
  if (rawText) {
    const pieces = rawText.map((piece) =>
      typeof piece === 'string' ? JSON.stringify(piece) : `${runtime('escapeValue')}${expression(piece, naming)}`,
    );
    steps.push(`${runtime('rawText')}(${ELEMENT}, () => ${pieces.join(' + ')});`);
  }
  if (binding) steps.push(bindingStep(binding, naming));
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

function attributeStep(attribute: Named, naming: Naming): string {
  const { name } = attribute;
  let value = namedValue(attribute, naming);
  if (name === 'class') value = `${attribute.values.length === 1 ? `${runtime('classText')}${value}` : value} || null`;
  else if (name === 'style') value = `${runtime('styleText')}(${value}) || null`;
  else value = `${runtime('attributeText')}(${isAria(name) ? `${runtime('ariaValue')}(${value})` : value})`;
  const isSpecial = CONTROL_ATTRIBUTES.includes(name) || name.startsWith('xlink:');
  const setter = isSpecial ? `, ${runtime('setSpecialAttribute')}` : '';
  return `${runtime('attribute')}(${ELEMENT}, ${JSON.stringify(name)}, () => ${value}${setter});`;
}

function layerCodes(layer: Layer, naming: Naming): string[] {
  if ('data' in layer) return [`${runtime('fromData')}(${expression(layer.data, naming)})`];
  if ('written' in layer)
    return [`{${layer.written.map((named) => `${propertyKey(named.name)}: ${namedValue(named, naming)}`)}}`];
  const live = layer.leftovers.map((name) => `${propertyKey(name)}: $[${JSON.stringify(name)}]`);
  return [expression(layer.sent, naming), ...(live.length > 0 ? [`${runtime('given')}({${live}})`] : [])];
}

function bindingStep({ kind, mayHoldDate, target, choice }: Binding, naming: Naming): string {
  const code = expression(target, naming);
  const own = choice ? `, () => ${expression(choice, naming)}` : '';
  return `${runtime(mayHoldDate ? 'bindDate' : BINDERS[kind])}(${ELEMENT}, () => ${code}, (v$value) => { ${code} = v$value; }${own});`;
}
