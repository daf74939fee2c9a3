import { attempt } from '../../diagnostics/outcome.ts';
import { sourceFile } from '../../diagnostics/position.ts';
import { DataDocument } from '../../editor/edits/data/document.ts';
import { renameArgument } from '../../editor/edits/pug/index.ts';
import { attributeOf } from '../../editor/edits/pug/syntax/node.ts';
import { refuse } from '../../editor/edits/refuse.ts';
import { renameInModule } from '../../editor/edits/rename-argument.ts';
import { retyped } from '../../editor/edits/text/retyped.ts';
import { sampleFileOf } from '../../editor/samples/index.ts';
import { BIND } from '../../html/names.ts';
import type { Interfaces } from '../interfaces.ts';
import { hasShorthand, type Mention, mentionsIn } from '../mentions.ts';
import { type Rewriter, refuseIfShared, withMentionsReplaced } from './rewrite.ts';

export interface AttributeRename {
  /** The module's. */
  readonly file: string;
  readonly from: string;
  readonly to: string;
}

/** Renames an argument wherever it is read, passed or given a value. Its line in the Attributes is left to the caller. */
export function carryRename(rename: AttributeRename, files: Rewriter, interfaces: Interfaces): void {
  const { file, from, to } = rename;
  const { index } = interfaces;
  const module = index.document(file);
  const parts = module ? index.withIncludes(module) : [];
  const isAliased = ({ subject, isIndirect }: Mention): boolean =>
    !!isIndirect && subject.kind === 'member' && subject.file === file && subject.member.path.join('.') === from;
  if (parts.some((part) => mentionsIn(part, interfaces).some(isAliased)))
    refuse(`Code reads \`${from}\` through another name for \`$\`.`, `Write \`$.${from}\` there first.`);
  files.rewrite(file, (text) => renameInModule({ filename: file, text, isMarkdown: true, kind: 'module' }, from, to));
  for (const { file: part } of parts.slice(1)) {
    files.rewrite(part.filename, (text) => inPartial(text, part.filename, rename, interfaces));
  }
  const base = index.nameOf(file)?.split('.')[1] ?? '';
  for (const { file: caller } of index.everyDocument()) {
    if (!caller.text.includes(base) || !(hasShorthand(from) || caller.text.includes(from))) continue;
    files.rewrite(caller.filename, (text) =>
      withMentionsReplaced({ file: caller.filename, text }, base, interfaces, (mention) => inCall(mention, rename)),
    );
  }
  // A sample that does not read is reported where it is shown, and stops nothing.
  attempt(() => files.rewrite(sampleFileOf(file), (text) => inSample(text, rename)));
}

function inPartial(text: string, part: string, { file, from, to }: AttributeRename, interfaces: Interfaces): string {
  const result = renameArgument(text, from, to);
  if (result !== text) refuseIfShared(part, file, interfaces);
  return result;
}

function inCall({ subject, tag, form, isShared }: Mention, { file, from, to }: AttributeRename): string | undefined {
  if (!tag || subject.kind !== 'member' || subject.file !== file || subject.name !== from) return undefined;
  if (isShared) refuse('A tag passes it to other modules too, through `is=`.', 'Give each of them a tag of its own.');
  if (form === 'shorthand')
    refuse(`A tag passes it with \`${from === 'id' ? '#' : '.'}\`.`, `Write \`${from}=\` there first.`);
  if (attributeOf(tag, to) ?? attributeOf(tag, BIND + to))
    refuse(`A tag has \`${to}\` already.`, 'Choose another name.');
  if (/[\s'"=,!()]/.test(to))
    refuse('A tag cannot pass that name without quotes.', 'Use letters, digits, `_` and `-`.');
  return to;
}

function inSample(text: string, { from, to }: AttributeRename): string {
  const sample = new DataDocument(sourceFile('', text).text, 'json');
  if (sample.get(['$', from]) === undefined || sample.get(['$', to]) !== undefined) return text;
  sample.rename(['$', from], to);
  return retyped(text, sample.text);
}
