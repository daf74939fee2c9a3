import { sourceFile } from '../../diagnostics/position.ts';
import { refuse } from '../../editor/edits/refuse.ts';
import { Lines } from '../../editor/edits/text/lines.ts';
import type { Interfaces } from '../interfaces.ts';
import { type Mention, mentionsIn } from '../mentions.ts';

/** The texts of some files, as a rename changes them. */
export interface Rewriter {
  /** If `change` fails, the rename is refused with its reason. */
  rewrite(file: string, change: (text: string) => string): void;
}

/** A file's text, with each mention replaced for which `textFor` gives something. All other bytes stay. */
export function withMentionsReplaced(
  { file, text }: { file: string; text: string },
  word: string,
  interfaces: Interfaces,
  textFor: (mention: Mention) => string | undefined,
): string {
  const document = interfaces.index.documentOf(sourceFile(file, text));
  if (!document.kind) return text;
  if (document.hidesUseOf(word)) refuse('It has a syntax error, which may hide a use of the name.', 'Mend that first.');
  const lines = new Lines(text);
  for (const mention of mentionsIn(document, interfaces).reverse()) {
    const { line, column, length } = mention.range;
    const [old, replacement] = [lines.textAt(line - 1), textFor(mention)];
    if (replacement === undefined) continue;
    lines.rewrite(line - 1, [old], [old.slice(0, column - 1) + replacement + old.slice(column - 1 + length)]);
  }
  return lines.toString();
}

/** A change to a file that `module` includes would also change each other module that includes it. */
export function refuseIfShared(part: string, module: string, { index }: Interfaces): void {
  const other = index.hostsOf(part).find((host) => host !== module && index.nameOf(host));
  if (other) refuse(`\`m.${index.nameOf(other)}\` includes that file too.`, 'Rename it in the code of both modules.');
}
