export type SetterName = 'setChoice' | 'setCustom' | 'setFlag' | 'setLink' | 'setOpen' | 'setStyle' | 'setValue';

/**
 * Names the browser's function for a live attribute that `setAttribute` alone would not bring into effect. An empty `tag`
 * stands for one that is computed, and so may be any.
 */
export function setterNameOf(tag: string, name: string): SetterName | undefined {
  const mayBe = (...tags: string[]): boolean => tag === '' || tags.includes(tag);
  if (name === 'style') return 'setStyle';
  if (name.startsWith('xlink:')) return 'setLink';
  if (name === 'open') return mayBe('dialog') ? 'setOpen' : undefined;
  if (!['value', 'checked', 'selected', 'muted', 'indeterminate'].includes(name)) return undefined;
  if (tag.includes('-')) return 'setCustom';
  if (name === 'value') return mayBe('input', 'select', 'textarea') ? 'setValue' : undefined;
  return name === 'checked' || name === 'selected' ? 'setChoice' : 'setFlag';
}
