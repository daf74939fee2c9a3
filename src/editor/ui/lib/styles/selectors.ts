import type { OpenDocument } from '../../../protocol/api.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { parentOf } from '../nodes.ts';

/** A rule that the style controls can write to. */
export interface WritableRule {
  readonly selector: string;
  readonly label: string;
  /** The class that the element gets with the first change. */
  readonly newClass?: string;
}

const STATES = [':hover', ':focus-visible'];
/** What depends on more than the template's tags and classes. */
const PASSING = /::?(?:hover|active|focus(?:-visible|-within)?|checked|disabled|before|after|placeholder)(?![\w-])/g;

/** The first is the likeliest. */
export function targetsOf(document: OpenDocument, node: TemplateNode): WritableRule[] {
  const written = [...new Set(document.rules.map(({ selector }) => selector))];
  const standIn = standInFor(node);
  const matching = written.filter((selector) => matches(standIn, selector.replace(PASSING, '')));
  const lasting = matching.filter((selector) => matches(standIn, selector));
  const classes = classesOf(node).map((name) => `.${CSS.escape(name)}`);
  const own = [...classes.filter((one) => written.includes(one)).reverse(), ...lasting.reverse(), ...classes];

  const newClass = freeClass(document, node);
  const fresh = { selector: `.${newClass}`, label: `.${newClass} (new class)`, newClass };
  const tag = /^[a-z][\w-]*$/i.test(node.name) ? [node.name] : [];
  const states = own
    .slice(0, 1)
    .flatMap((selector) => (selector.includes(',') ? [] : STATES.map((one) => selector + one)));
  const known = [...new Set([...own, ...tag, ...matching, ...states])].map((selector) => ({
    selector,
    label: written.includes(selector) ? selector : `${selector} (new rule)`,
  }));
  return own.length > 0 ? [...known, fresh] : [fresh, ...known];
}

function classesOf({ classes, attributes }: TemplateNode): string[] {
  const value = attributes.find(({ name }) => name === 'class')?.value;
  const listed = value && 'literal' in value && typeof value.literal === 'string' ? value.literal.split(/\s+/) : [];
  return [...classes, ...listed.filter(Boolean)];
}

/** Starts with the module's name, as a Style that is not scoped reaches the whole page. */
function freeClass({ file, text }: OpenDocument, node: TemplateNode): string {
  const stem = `${file.name.split('.').at(-1)}-${node.name}`.replace(/[^\w-]/g, '').replace(/^(?=[\d-])/, 'x');
  let name = stem;
  for (let count = 2; text.includes(name); count++) name = `${stem}-${count}`;
  return name;
}

/** A copy of the element and those around it, in a document that loads nothing, for the browser to match. */
function standInFor(node: TemplateNode): Element {
  const inert = document.implementation.createHTMLDocument();
  const copyOf = (source: TemplateNode): Element => {
    const element = inert.createElement(/^[a-z][\w-]*$/i.test(source.name) ? source.name : 'div');
    element.classList.add(...classesOf(source));
    if (source.htmlId) element.id = source.htmlId;
    return element;
  };
  const standIn = copyOf(node);
  let outermost = standIn;
  for (let outer = parentOf(node.id); outer; outer = parentOf(outer.id)) {
    if (outer.kind !== 'element') continue;
    const element = copyOf(outer);
    element.append(outermost);
    outermost = element;
  }
  return standIn;
}

function matches(element: Element, selector: string): boolean {
  return CSS.supports(`selector(:is(${selector}))`) && element.matches(`:is(${selector})`);
}
