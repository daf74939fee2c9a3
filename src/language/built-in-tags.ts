/*
 * A built-in tag has no file, so each is described here as a module would be. Completion, hover, references and the
 * editor then treat it as one. These texts are never compiled.
 */

import { BUILT_IN_TAGS } from '../compiler/parse/built-in-tags.ts';
import { sourceFile } from '../diagnostics/position.ts';
import type { BuiltInTag } from '../editor/protocol/api.ts';
import { SourceDocument } from './read/document.ts';

interface Description {
  readonly about: string;
  /** Lines of YAML, as in a module's Attributes. */
  readonly attributes?: readonly string[];
  /** Lines of Pug, as in a module's Template. */
  readonly slots?: readonly string[];
  readonly prints: BuiltInTag['prints'];
  /** Lines of Pug that need no data, for the editor to insert. */
  readonly example: readonly string[];
}

const DESCRIPTIONS: Readonly<Record<string, Description>> = {
  head: {
    about: "Moves its children to the end of the page's `<head>`. Identical tags appear once.",
    prints: 'head',
    example: ['m.head', '  meta(name="description" content="About this page")'],
  },
  frame: {
    about: 'A part of the page that its links and forms update in place.',
    attributes: [
      'id: { type: string, description: "Names it, as `m.frame#name` does too." }',
      'tag: { type: string, default: div, description: The element that it prints. }',
      'history?: { type: boolean, description: Keeps the address and the title in step. }',
      'always?: { type: boolean, description: Sends it with every answer from a view that prints it. }',
      'src?: { type: string, description: Loads it from this URL. }',
      'lazy?: { type: boolean, description: Loads `src` only when the frame is seen. }',
      'refresh?: { type: number, description: Loads it again every so many seconds. }',
      'morph: { type: boolean, default: true, description: "With `false`, an update replaces its content." }',
    ],
    prints: 'element',
    example: ['m.frame(id="part")', '  p Updated in place.'],
  },
  await: {
    about:
      'Waits for `value` and for the modules inside it. In a stream, its `fallback` is shown until they are ready.',
    attributes: ['value?: { type: any, description: "A promise, whose result `let:value` takes." }'],
    slots: ['slot(value)', 'slot(name="fallback")', 'slot(name="error" error)'],
    prints: 'content',
    example: ['m.await', '  p Ready.', '  p(slot="fallback") Loading…', '  p(slot="error") Not available.'],
  },
};

/** No file has such a path, since paths here are absolute. */
const PREFIX = 'built-in:';

const documents = new Map(
  [...BUILT_IN_TAGS.keys()].map((name) => {
    const { about = '', attributes = [], slots = [] } = DESCRIPTIONS[name] ?? {};
    const text = [about, '## Attributes', '```yaml', ...attributes, '```', '## Template', '```pug', ...slots, '```'];
    return [PREFIX + name, new SourceDocument(sourceFile(PREFIX + name, text.join('\n')), 'module')];
  }),
);

export function describedBuiltIns(): (Description & { name: string; document: SourceDocument })[] {
  return Object.entries(DESCRIPTIONS).flatMap(([name, description]) => {
    const document = documents.get(PREFIX + name);
    return document ? { ...description, name, document } : [];
  });
}

/** What stands for the file of a tag such as `frame`, if that is built in. */
export function builtInFile(name: string): string | undefined {
  return BUILT_IN_TAGS.has(name) ? PREFIX + name : undefined;
}

export function builtInDocument(file: string): SourceDocument | undefined {
  return documents.get(file);
}

export function builtInName(file: string): string | undefined {
  return documents.has(file) ? file.slice(PREFIX.length) : undefined;
}
