import path from 'node:path';
import { isIdentifier } from '../../compiler/javascript.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { editModule } from '../../editor/edits/module/index.ts';
import { refuse } from '../../editor/edits/refuse.ts';
import { sampleFileOf } from '../../editor/samples/index.ts';
import { disk } from '../../files/disk.ts';
import { relativeUrl } from '../../files/paths.ts';
import { DEFAULT_SLOT, isReservedArgument } from '../../html/names.ts';
import { isNamePart } from '../../modules/names.ts';
import { builtInName } from '../built-in-tags.ts';
import type { Interfaces } from '../interfaces.ts';
import { keyOf, type Mention, mentionsIn, type Subject } from '../mentions.ts';
import { newModuleFile } from '../new-names.ts';
import { declaredMembers } from '../read/data.ts';
import { whyReadOnly } from '../read-only.ts';
import type { Renaming } from '../types.ts';
import { carryRename } from './attribute.ts';
import { type Rewriter, refuseIfShared, withMentionsReplaced } from './rewrite.ts';

/** Throws `EDIT_REFUSED` for what cannot be renamed, whatever the new name. */
export function checkRenamable(subject: Subject, { index }: Interfaces): void {
  const tag = builtInName(subject.file);
  if (tag) refuse(`\`m.${tag}\` is built in, so its names cannot be changed.`);
  if (subject.kind === 'file')
    refuse('A Pug file is named by its path.', 'Rename the file, and correct the paths to it.');
  if (subject.kind === 'slot' && subject.name === DEFAULT_SLOT) refuse('The default slot has no name to change.');
  if (
    subject.kind === 'member' &&
    (subject.member.path.length > 1 || index.document(subject.file)?.kind !== 'module')
  ) {
    refuse(`\`${subject.name}\` is a field of data that your app makes, so its uses there would be left behind.`);
  }
  if (subject.kind === 'name' && index.filesNamed(subject.name).length > 1) {
    refuse(`Several module roots have \`${subject.name}\`.`, 'Rename all of its files by hand.');
  }
  const reason = whyReadOnly(subject.file, index.site.context);
  if (reason) refuse(`\`${subject.name}\` cannot be renamed. ${reason}`);
}

/** Throws `EDIT_REFUSED` unless every use in the site can be changed. Messages name files from `folder`. */
export function planRename(subject: Subject, to: string, interfaces: Interfaces, folder: string): Renaming {
  checkRenamable(subject, interfaces);
  const { index } = interfaces;
  const texts = new Map<string, Renaming['texts'][number]>();
  const files: Rewriter = {
    rewrite(file, change) {
      const before = index.document(file)?.file.text ?? '';
      const { value: after, error } = attempt(() => change(texts.get(file)?.after ?? before));
      const lead = `\`${subject.name}\` cannot be renamed in ${relativeUrl(folder, file)}.`;
      if (error) refuse(`${lead} ${VengeanceError.problemOf(error).message}`, VengeanceError.problemOf(error).fix);
      const reason = after === before ? undefined : whyReadOnly(file, index.site.context);
      if (reason) refuse(`${lead} ${reason}`);
      if (after !== before) texts.set(file, { file, before, after });
    },
  };
  const rename = { name: renameFile, slot: renameSlot, member: renameAttribute, file: undefined }[subject.kind];
  const moves = (to !== subject.name && rename?.(subject, to, files, interfaces)) || [];
  return { texts: [...texts.values()], moves };
}

function renameFile(subject: Subject, typed: string, files: Rewriter, interfaces: Interfaces): Renaming['moves'] {
  const [namespace] = subject.name.split('.');
  // The last part alone keeps the namespace, and the `m.` of a tag may be typed along.
  const to = isNamePart(typed) ? `${namespace}.${typed}` : typed.replace(/^m\.(?=.*\.)/, '');
  if (to === subject.name) return [];
  const below = newModuleFile(to, interfaces.index.site.context).split(path.sep).slice(-2);
  replaceEverywhere(subject, files, interfaces, ({ form }) => {
    if (form !== 'choice') return to;
    if (to.startsWith(`${namespace}.`)) return to.slice(`${namespace}.`.length);
    return refuse(`A tag picks it from \`m.${namespace}\` with \`is=\`.`, 'Keep its namespace.');
  });
  const moved = { from: subject.file, to: path.join(subject.file, '..', '..', ...below) };
  const sample = { from: sampleFileOf(moved.from), to: sampleFileOf(moved.to) };
  return disk.kind(sample.from) === 'file' ? [moved, sample] : [moved];
}

function renameSlot(subject: Subject, to: string, files: Rewriter, interfaces: Interfaces): undefined {
  checkName(to);
  if (
    to === DEFAULT_SLOT ||
    interfaces.slotsOf(interfaces.index.document(subject.file)).some(({ name }) => name === to)
  ) {
    refuse(`The name \`${to}\` is taken by another slot.`, 'Choose another name.');
  }
  const { index } = interfaces;
  const module = index.document(subject.file);
  for (const part of module ? index.withIncludes(module).slice(1) : []) {
    // A file that several modules include is read as a part of just one of them, which may not be this one.
    const namesIt = ({ subject: { kind, name, file } }: Mention): boolean =>
      kind === 'slot' && name === subject.name && file === interfaces.ownerOf(part)?.file.filename;
    if (!mentionsIn(part, interfaces).some(namesIt)) continue;
    files.rewrite(part.file.filename, (text) => {
      refuseIfShared(part.file.filename, subject.file, interfaces);
      return text;
    });
  }
  replaceEverywhere(subject, files, interfaces, ({ form, isShared }) => {
    if (isShared)
      refuse(
        'A tag fills it for other modules too, through `is=` or an `include`.',
        'Give each of them a tag of its own.',
      );
    const isInCode = form === 'property' || form === 'shorthand';
    if (isInCode && !isIdentifier(to)) refuse(`\`$slots.${to}\` would not be JavaScript.`, 'Leave out the `-`.');
    return form === 'shorthand' ? `${to}: ${subject.name}` : to;
  });
}

function renameAttribute(
  { file, name: from }: Subject,
  to: string,
  files: Rewriter,
  interfaces: Interfaces,
): undefined {
  checkName(to);
  if (isReservedArgument(to)) refuse(`\`${to}\` is reserved, so no call could pass it.`, 'Choose another name.');
  const module = interfaces.index.document(file);
  if (interfaces.membersOf(module).some(({ name }) => name === to))
    refuse(`The module has \`${to}\` already.`, 'Choose another name.');
  if (
    module
      ?.data('Attributes')
      .flatMap(declaredMembers)
      .some(({ name }) => name === from)
  ) {
    files.rewrite(file, (text) => editModule(text, file, { type: 'renameField', path: [from], name: to }));
  }
  carryRename({ file, from, to }, files, interfaces);
}

function checkName(name: string): void {
  if (isIdentifier(name.replaceAll('-', '_'))) return;
  refuse(`${JSON.stringify(name)} cannot be the name.`, 'Use letters, digits, `_` and `-`, and start with a letter.');
}

function replaceEverywhere(
  subject: Subject,
  files: Rewriter,
  interfaces: Interfaces,
  textFor: (mention: Mention) => string,
): void {
  const [key, word] = [keyOf(subject), subject.name.split('.').at(-1) ?? ''];
  const replacement = (mention: Mention): string | undefined =>
    keyOf(mention.subject) === key ? textFor(mention) : undefined;
  for (const { filename: file, text } of interfaces.index.everyDocument().map(({ file }) => file)) {
    if (text.includes(word))
      files.rewrite(file, (text) => withMentionsReplaced({ file, text }, word, interfaces, replacement));
  }
}
