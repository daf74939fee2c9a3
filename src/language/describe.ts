import { typeName } from '../editor/edits/fields/field-type.ts';
import { builtInName } from './built-in-tags.ts';
import { firstOfEachName, type Interfaces, type SlotOutlet } from './interfaces.ts';
import type { Subject } from './mentions.ts';
import type { Member } from './read/data.ts';
import type { SourceDocument } from './read/document.ts';

/** A default may be a long list. */
const LONGEST_VALUE = 80;

/** What hover shows, as Markdown. */
export function describeSubject(subject: Subject, interfaces: Interfaces): string | undefined {
  if (subject.kind === 'member') return paragraphs(code(signatureOf(subject.member)), describeMember(subject.member));
  const document = interfaces.index.document(subject.file);
  if (subject.kind === 'name') return document && describeFile(subject.name, document, interfaces);
  const slot = subject.kind === 'slot' && interfaces.slotsOf(document).find(({ name }) => name === subject.name);
  const owner = builtInName(subject.file) ?? interfaces.index.nameOf(subject.file);
  return slot ? `The slot ${describeSlot(slot)} of ${code(`m.${owner}`)}.` : undefined;
}

/** As in `"small" | "large"` or `shop.Product[]`. */
export function typeTextOf(member: Member): string {
  const { enum: options } = member.keywords;
  if (!Array.isArray(options)) return typeName(member);
  const union = options.map((option) => JSON.stringify(option)).join(' | ');
  return member.list ? `(${union})[]` : union;
}

export function isRequired({ optional, keywords }: Member): boolean {
  return !optional && keywords.default === undefined;
}

export function describeMember({ keywords: { title, description, default: value } }: Member): string {
  const json = value === undefined ? '' : JSON.stringify(value);
  const shown = json.length > LONGEST_VALUE ? `${json.slice(0, LONGEST_VALUE)}…` : json;
  return paragraphs(String(description ?? title ?? ''), shown && `Default: ${code(shown)}`);
}

function describeFile(name: string, document: SourceDocument, interfaces: Interfaces): string {
  const fields = interfaces.membersOf(document).map((member) => {
    const about = member.keywords.description ?? member.keywords.title;
    return `- ${code(signatureOf(member))}${about ? ` — ${String(about).replace(/\s+/g, ' ')}` : ''}`;
  });
  const slots = firstOfEachName(interfaces.slotsOf(document)).map(describeSlot);
  const title = `**${code(document.kind === 'model' ? name : `m.${name}`)}**`;
  return paragraphs(
    title,
    document.description,
    fields.join('\n'),
    slots.length > 0 ? `Slots: ${slots.join(', ')}` : '',
  );
}

function describeSlot({ name, parameters }: SlotOutlet): string {
  return code(name) + (parameters.length > 0 ? ` (passes ${parameters.map(code).join(', ')})` : '');
}

function signatureOf(member: Member): string {
  return `${member.name}${isRequired(member) ? '' : '?'}: ${typeTextOf(member)}`;
}

function code(text: string): string {
  const ticks = '`'.repeat(Math.max(0, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)) + 1);
  return ticks.length > 1 ? `${ticks} ${text} ${ticks}` : ticks + text + ticks;
}

function paragraphs(...texts: string[]): string {
  return texts.filter(Boolean).join('\n\n');
}
