import { describeMember, isRequired, typeTextOf } from '../describe.ts';
import type { Member } from '../read/data.ts';
import type { SiteIndex } from '../site-index.ts';
import type { Completion, Completions } from '../types.ts';

/** Each of these costs a look at the disk, so a longer list is cut, and asked for again as the name is typed. */
const MOST_NAMES = 100;

export function offer(typed: string, items: readonly Completion[]): Completions {
  const labels = new Set<string>();
  return { typed: typed.length, items: items.filter(({ label }) => !labels.has(label) && labels.add(label)) };
}

export function plainItems(labels: Iterable<string>, kind: Completion['kind']): Completion[] {
  return Array.from(labels, (label) => ({ label, kind }));
}

export function memberItem(member: Member, prefix = ''): Completion {
  const detail = typeTextOf(member) + (isRequired(member) ? '' : ', optional');
  return { label: prefix + member.name, kind: 'field', detail, documentation: describeMember(member) || undefined };
}

interface NameRequest {
  readonly kind: 'module' | 'model';
  readonly typed: string;
  /** How a name is written here. Undefined for one that cannot be. */
  labelOf?(name: string): string | undefined;
  /** What is offered beside the names. */
  readonly others?: readonly Completion[];
}

/** The modules or the models whose names have the typed letters, in that order. */
export function offerNames(
  index: SiteIndex,
  { kind, typed, labelOf = (name) => name, others = [] }: NameRequest,
): Completions {
  const sought = typed.toLowerCase();
  const named = index.names.flatMap((name) => {
    const label = labelOf(name);
    return label !== undefined && hasLetters(label.toLowerCase(), sought) ? { name, label } : [];
  });
  const starts = ({ label }: { label: string }): number => Number(label.toLowerCase().startsWith(sought));
  const items: Completion[] = [];
  for (const { name, label } of named.sort((a, b) => starts(b) - starts(a))) {
    if (items.length === MOST_NAMES) break;
    const document = index.document(index.fileNamed(name));
    if (document?.kind === kind) items.push({ label, kind, documentation: document.description || undefined });
  }
  return { ...offer(typed, [...items, ...others]), isCut: typed !== '' || items.length === MOST_NAMES };
}

function hasLetters(text: string, letters: string): boolean {
  let from = 0;
  for (const letter of letters) {
    from = text.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}
