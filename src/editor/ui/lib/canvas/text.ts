import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { Control } from '../drafts/control.ts';
import { textRow } from '../inspector/values.ts';
import { edit } from '../session.ts';
import { slotsOf } from '../structure/places.ts';
import type { ShownArgument } from './arguments.ts';
import type { PreviewFrame } from './frame.ts';
import { readBox, readStyles } from './reports.ts';
import type { NodeShape, Scene } from './scene.ts';

const LOOK = [
  'color',
  'direction',
  'font-family',
  'font-size',
  'font-style',
  'font-weight',
  'letter-spacing',
  'line-height',
  'text-align',
  'text-transform',
];

/** The text that can be typed over: what the file has, and never what the page shows. */
export function literalOf(node: TemplateNode): string | undefined {
  const { kind, content, children, takesChildren, attributes } = node;
  if (content) return 'literal' in content ? content.literal : undefined;
  // A call with no arguments, such as a badge that was just inserted, has nothing to show but its text.
  const isBareCall = slotsOf(node).includes(DEFAULT_SLOT) && attributes.every(({ name }) => name === 'slot');
  return (kind === 'element' || isBareCall) && takesChildren && children.length === 0 ? '' : undefined;
}

/** A field of the editor's own, laid over a node's text and dressed like it. */
export class TextEditor {
  readonly #field: HTMLTextAreaElement;
  readonly #afterwards: HTMLElement;
  readonly #control: Control<string>;
  #editing: { node: TemplateNode; document: OpenDocument } | undefined;

  /** `afterwards` gets the focus when a key ends the editing. */
  constructor(field: HTMLTextAreaElement, afterwards: HTMLElement, signal: AbortSignal) {
    this.#field = field;
    this.#afterwards = afterwards;
    this.#control = new Control(field, ({ value }) => {
      if (field.value !== value) field.value = value;
    });
    field.addEventListener('input', () => this.#control.draft.type(field.value, 'confirmed'), { signal });
    // The window loses the focus too, when one looks something up elsewhere.
    field.addEventListener('blur', () => document.activeElement !== field && this.save(), { signal });
    field.addEventListener('keydown', (event) => this.#press(event), { signal });
  }

  get isOpen(): boolean {
    return this.#editing !== undefined;
  }

  /** It edits the node's own text, unless it is given an argument. */
  async open(
    shape: NodeShape,
    scene: Scene,
    frame: PreviewFrame,
    scale: number,
    on: OpenDocument,
    argument?: ShownArgument,
  ): Promise<void> {
    const { node } = shape;
    const holder = scene.slotsOf(shape).find(({ mark }) => mark.name === DEFAULT_SLOT) ?? shape;
    const setting = argument ? argument.text : textRow(node).control?.entry;
    if (!setting) return;
    this.#editing = { node, document: on };
    this.#control.follow(setting);
    const field = this.#field;
    // Keys are taken at once, though the look comes later.
    field.hidden = false;
    field.style.cssText = 'opacity: 0';
    field.focus({ preventScroll: true });
    field.select();

    const look = Object(await frame.ask('text', { spot: holder.id, at: argument?.at, properties: LOOK }));
    const { left, top, width, height } = readBox(look.box);
    const place = { left: left * scale, top: top * scale, 'min-width': width, 'min-height': height };
    field.style.cssText = `scale: ${scale}; max-width: ${look.wraps ? width : scene.bounds.width / scale - left}px`;
    for (const [name, pixels] of Object.entries(place)) field.style.setProperty(name, `${pixels}px`);
    for (const [name, value] of Object.entries(readStyles(look.styles, [...LOOK, 'background-color']))) {
      field.style.setProperty(name, value);
    }
  }

  save(): void {
    const editing = this.#editing;
    if (!editing) return;
    const isEmptied = this.#field.value === '' && editing.node.kind === 'text' && this.#control.draft.discard();
    this.#close();
    if (isEmptied) void edit([{ type: 'remove', node: editing.node.id }], { on: editing.document });
  }

  #press(event: KeyboardEvent): void {
    const saves = event.key === 'Enter' && !event.shiftKey;
    if (event.isComposing || (!saves && event.key !== 'Escape')) return;
    event.preventDefault();
    if (!saves) this.#control.draft.discard();
    this.save();
    this.#afterwards.focus({ preventScroll: true });
  }

  #close(): void {
    this.#editing = undefined;
    this.#control.close();
    this.#field.hidden = true;
  }
}
