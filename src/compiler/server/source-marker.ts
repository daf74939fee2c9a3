import type { Position } from '../../diagnostics/position.ts';
import { isRawText, scanTags } from '../../html/scan.ts';
import { markText, SOURCE_ATTRIBUTE, SOURCE_CLOSE, SOURCE_OPEN, type SourceMark } from '../../html/source-marks.ts';
import type { Body, Element, Fill, Node } from '../tree.ts';
import { allNodes, bodiesOf } from '../walk.ts';
import type { Emitter } from './emitter.ts';

/**
 * These hold no marks, as raw text holds none: a head's tags are compared as text, and an option's may be its value.
 */
const READ_AS_TEXT = new Set(['head', 'option']);

const CLOSING = `<!--${SOURCE_CLOSE}-->`;

/** Makes the output say where it came from. Only the editor's engine has one. */
export class SourceMarker {
  readonly #e: Emitter;
  readonly #idOf: (filename: string) => string;
  /** The lines of text that get a mark, by their first node. */
  readonly #lines = new Map<Node, Body>();
  #lineEnd: Node | undefined;
  /** Literal HTML that has stopped within a tag, a comment or raw text, where no mark can stand. */
  #unfinished = '';

  constructor(e: Emitter, idOf: (filename: string) => string) {
    this.#e = e;
    this.#idOf = idOf;
    const { body } = e.template;
    // Text that is all of an element is found by the element's mark.
    const holders = allNodes(body).filter((node) => node.kind !== 'element' || !node.body.every(isText));
    for (const line of [body, ...holders.flatMap(bodiesOf)].flatMap(linesOfText)) {
      if (line[0] && unfinishedPart(literalOf(line)) === '') this.#lines.set(line[0], line);
    }
  }

  /** `write` generates the node. */
  node(node: Node, write: () => void): void {
    const { out, inRawText } = this.#e;
    const opening = inRawText || this.#unfinished ? undefined : this.#opening(node);
    if (opening) out.text(`<!--${SOURCE_OPEN}${opening}-->`);
    if (opening && isText(node)) this.#lineEnd = this.#lines.get(node)?.at(-1);
    write();
    if (node.kind === 'text' && !inRawText) this.#unfinished = unfinishedPart(this.#unfinished + node.value);
    if (isText(node) ? node === this.#lineEnd : opening) out.text(CLOSING);
    if (node === this.#lineEnd) this.#lineEnd = undefined;
  }

  attribute({ name, at }: Element): string {
    return ` ${SOURCE_ATTRIBUTE}="${this.#text('element', at, name)}"`;
  }

  /** Generates an element's content. Modules and mixins cannot know that they are called where a mark would show. */
  content(name: string, write: () => void): void {
    const e = this.#e;
    if (!isRawText(name) && !READ_AS_TEXT.has(name.toLowerCase())) {
      write();
      return;
    }
    const held = e.freshName('held');
    e.out.divert(held);
    e.out.code('try {');
    write();
    e.out.code('} finally {');
    e.out.resume(held, `${e.helper('withoutSourceMarks')}(${e.out.current})`);
    e.out.code('}');
  }

  /** The code of what a fill gives. Marks are not content, so they do not keep a fallback from showing. */
  fill({ at, slot, optional }: Fill): string {
    const { current } = this.#e.out;
    const opening = JSON.stringify(`<!--${SOURCE_OPEN}${this.#text('fill', at, slot)}-->`);
    const marked = `${opening} + ${current} + "${CLOSING}"`;
    return optional ? `${this.#e.helper('withoutSourceMarks')}(${current}) ? ${marked} : void 0` : marked;
  }

  #opening(node: Node): string | undefined {
    switch (node.kind) {
      case 'text':
        return this.#lines.has(node) && node.at ? this.#text('text', node.at) : undefined;
      case 'print':
        return this.#lines.has(node) ? this.#text('text', node.value.at) : undefined;
      case 'call':
        return this.#text('call', node.at);
      case 'slot':
        return this.#text('slot', node.at, node.name);
      case 'mixinCall':
        return this.#text('mixin', node.at);
      case 'group':
        return node.at && this.#text(node.blockName === undefined ? 'include' : 'block', node.at, node.blockName);
      default:
        return undefined;
    }
  }

  #text(kind: SourceMark['kind'], { file, line, column }: Position, name?: unknown): string {
    return markText({
      kind,
      file: this.#idOf(file.filename),
      line,
      column,
      name: typeof name === 'string' ? name : '',
    });
  }
}

function isText({ kind }: Node): boolean {
  return kind === 'text' || kind === 'print';
}

/** Text with its interpolations is marked as one, since an entity or a tag may span them. */
function linesOfText(body: Body): Body[] {
  const lines: Node[][] = [[]];
  for (const node of body) {
    if (node.kind === 'print' && !node.inline) lines.push([node], []);
    else if (!isText(node) || (node.kind === 'text' && node.value === '\n')) lines.push([]);
    else lines.at(-1)?.push(node);
  }
  return lines;
}

/** The literal HTML of a line, with a letter in place of each printed value. */
function literalOf(line: Body): string {
  return line.map((node) => (node.kind === 'text' ? node.value : 'x')).join('');
}

function unfinishedPart(html: string): string {
  // A letter is added, and the last tag is unfinished if it swallows that letter.
  const last = [...scanTags(`${html}x`)].at(-1);
  return last && last.end > html.length ? html.slice(last.start) : '';
}
