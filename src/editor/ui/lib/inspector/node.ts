import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { NodeKind, TemplateNode } from '../../../protocol/template.ts';
import { builtInOf, calleeOf } from '../nodes.ts';
import { whyInvalid } from '../structure/places.ts';
import { bindingRows } from './bindings.ts';
import { attributeEdit, attributeOf, editQuietly, keyIn } from './edits.ts';
import { plainType } from './expected-type.ts';
import { KIND_NAMES } from './heading.ts';
import { attributesFor, isSwitch, TAGS } from './html.ts';
import { suggesting, type TextSetting } from './setting.ts';
import { type SlotsView, slotsOf } from './slots.ts';
import { argumentRow, attributeRow, picker, refuseTwin, textRow, type ValueRow } from './values.ts';

/** What `m.inspector.node` shows. */
export interface NodeView {
  readonly description: string;
  /** Its tag, its classes, or its line of code. */
  readonly basics: readonly TextSetting[];
  /** The row for the node's text, if it can have text. */
  readonly text: readonly ValueRow[];
  readonly arguments: readonly ValueRow[];
  readonly attributes: { readonly title: string; readonly rows: ValueRow[]; readonly add: TextSetting } | undefined;
  readonly slots: SlotsView | undefined;
  readonly bindings: readonly ValueRow[];
  /** A module's arguments could all be bound, so those rows start folded away. */
  readonly showsBindings: boolean;
  readonly takesHandlers: boolean;
  /** The source of a node that has no controls, and can be changed only in the code pane. */
  readonly source: string | undefined;
}

const ATTRIBUTE_TITLES = new Map<NodeKind, [title: string, noun: string]>([
  ['element', ['Attributes', 'attribute']],
  ['module', ['More arguments', 'argument']],
  ['slot', ['Name and parameters', 'parameter']],
]);

/** A built-in tag that prints no element takes no classes, no handlers and no further arguments. */
const isBare = (node: TemplateNode): boolean => (builtInOf(node)?.prints ?? 'element') !== 'element';

export function viewOf(document: OpenDocument, node: TemplateNode): NodeView {
  const called = calleeOf(node);
  const isTag = node.kind === 'element' || (node.kind === 'module' && !isBare(node));
  const isLive = isTag && document.file.kind === 'module';
  const slots = slotsOf(node);

  const known = [...(called?.fields.map(({ name }) => name) ?? []), ...(called?.undeclared ?? [])];
  const hasOwnControl = (name: string): boolean =>
    known.includes(name) ||
    name.startsWith('let:') ||
    (isLive && (name.startsWith('on:') || name.startsWith('bind:'))) ||
    (name === 'slot' && slots?.fills !== undefined);
  const takesText = node.kind === 'element' || called?.slots.some(({ name }) => name === DEFAULT_SLOT);
  const hasText = node.content !== undefined || (takesText && node.takesChildren && node.children.length === 0);
  const basics = basicsOf(document, node);
  const fieldNamed = (name: string) => called?.fields.find((field) => field.name === name);

  return {
    description: called?.description ?? '',
    basics,
    text: hasText ? [textRow(node)] : [],
    arguments: known
      .filter((name) => !attributeOf(node, `bind:${name}`))
      .map((name) => argumentRow(node, name, fieldNamed(name))),
    attributes: attributesOf(node, hasOwnControl),
    slots,
    bindings: isLive ? bindingRows(document, node) : [],
    showsBindings: node.kind === 'element' || node.attributes.some(({ name }) => name.startsWith('bind:')),
    takesHandlers: isLive,
    source: basics.length > 0 || hasText || called || node.kind === 'slot' ? undefined : node.source,
  };
}

function basicsOf({ nodes }: OpenDocument, node: TemplateNode): TextSetting[] {
  const tag: TextSetting = {
    key: keyIn(node, 'tag'),
    label: 'Tag',
    value: node.name,
    isCode: true,
    waits: true,
    suggestions: suggesting(TAGS),
    async save(typed, typing) {
      const name = typed.trim();
      // It asks, and does not refuse: a list becomes something else only by way of invalid HTML.
      const message =
        !typing?.isSure && whyInvalid({ where: 'before', node: node.id }, [{ ...node, name }], [node], nodes);
      if (message) return { severity: 'error', code: 'EDIT_DISCARDS', message };
      return editQuietly([{ type: 'setTag', node: node.id, name }], typing);
    },
  };
  const classes: TextSetting = {
    key: keyIn(node, 'classes'),
    label: 'Classes',
    value: node.classes.join(' '),
    placeholder: 'None',
    isCode: true,
    waits: true,
    save: (text, typing) =>
      editQuietly([{ type: 'setClasses', node: node.id, classes: text.split(/\s+/).filter(Boolean) }], typing),
  };
  if (node.kind === 'element') return [tag, classes];
  if (node.kind === 'module') return isBare(node) ? [] : [classes];
  if (node.kind === 'block' || (!node.code && node.kind !== 'else')) return [];
  const wanted = node.kind === 'each' ? plainType('array') : undefined;
  return [
    {
      ...picker(node, wanted),
      key: keyIn(node, 'code'),
      label: node.kind === 'mixinCall' ? 'Arguments' : KIND_NAMES[node.kind],
      type: node.code?.includes('\n') ? 'lines' : 'text',
      value: node.code ?? '',
      // A loop's code starts with its variable, which a pick must keep.
      keepsText: node.kind === 'each' || node.kind === 'code',
      save: (code, typing) => editQuietly([{ type: 'setCode', node: node.id, code }], typing),
    },
  ];
}

function attributesOf(node: TemplateNode, hasOwnControl: (name: string) => boolean): NodeView['attributes'] {
  const [title, noun] = ATTRIBUTE_TITLES.get(node.kind) ?? [];
  if (!title || isBare(node)) return undefined;
  const names = new Set(node.attributes.map(({ name }) => name));
  const usual = node.kind === 'slot' ? ['name'] : attributesFor(node.kind === 'element' ? node.name : '');
  return {
    title,
    rows: [...names].filter((name) => !hasOwnControl(name)).map((name) => attributeRow(node, name)),
    add: {
      key: keyIn(node, 'add'),
      label: `Add ${noun}`,
      value: '',
      placeholder: `Add ${noun}…`,
      waits: true,
      suggestions: suggesting(usual.filter((name) => !names.has(name) && !hasOwnControl(name))),
      save(typed, typing) {
        const name = typed.trim();
        if (names.has(name)) return refuseTwin(name);
        return editQuietly(name ? [attributeEdit(node, name, { literal: isSwitch(name) || '' })] : [], typing);
      },
    },
  };
}
