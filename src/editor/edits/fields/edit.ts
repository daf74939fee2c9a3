import { VengeanceError } from '../../../diagnostics/error.ts';
import { isBinding, isReservedArgument } from '../../../html/names.ts';
import type { Json } from '../../protocol/files.ts';
import type { FieldEdit, Section } from '../../protocol/module.ts';
import { DataDocument } from '../data/document.ts';
import { withinOptionalFence } from '../module/drop-fence.ts';
import { editableLayout, fencesFor, fieldsSection } from '../module/layout.ts';
import { refuse } from '../refuse.ts';
import { findField } from './keys.ts';
import { setKeyword } from './keyword.ts';
import { setFieldType, setFieldTypeKeepingAll } from './retype.ts';
import { faultOf } from './soundness.ts';
import { addField, moveField, removeField, renameField, setFieldOptional } from './structure.ts';

type DataChange = (document: DataDocument) => void;

/**
 * An edit may not make valid fields invalid. Fields that are invalid already can be edited, so that they can be mended.
 */
export function editFields(text: string, filename: string, edit: FieldEdit): string {
  const section = fieldsSection(editableLayout(text, filename));
  return withinData(text, filename, section, (document) => {
    const wasSound = faultOf(document) === undefined;
    const names = document.keysOf([]);
    apply(document, edit);
    const fault = wasSound && faultOf(document);
    if (fault) {
      const { message, fix = 'Try another value.' } = VengeanceError.problemOf(fault);
      refuse(message, fix);
    }
    const added = document.keysOf([]).filter((key) => !names.includes(key));
    const reserved = added.map((key) => key.replace('?', '')).find(speaksToEngine);
    if (section === 'attributes' && reserved) {
      refuse(`\`${reserved}\` is reserved, so no call could pass it.`, 'Choose another name.');
    }
  });
}

/** A rename to `on:click` would turn each caller's value into a handler. */
function speaksToEngine(name: string): boolean {
  return isReservedArgument(name) || isBinding(name) || name.startsWith('let:');
}

/** Sets a default where it takes effect: in the Attributes if they have one for that name, and else in Defaults. */
export function setDefault(text: string, filename: string, name: string, value: Json | undefined): string {
  const layout = editableLayout(text, filename);
  if (fieldsSection(layout) === 'model') refuse('A model has no Defaults.', 'Give the field a `default`.');
  const inFields = fencesFor(layout, 'attributes').some(({ view }) => {
    const document = documentOf(view.text, view.language);
    const keys = findField(document, [name]);
    return keys !== undefined && document.get([...keys, 'default']) !== undefined;
  });
  const edited = inFields
    ? editFields(text, filename, { type: 'setKeyword', path: [name], keyword: 'default', value })
    : text;
  if (inFields && value !== undefined) return edited;
  return withinData(edited, filename, 'defaults', (document) =>
    value === undefined ? document.remove([name]) : document.set([name], value),
  );
}

/** Renames a key of Defaults, if it is there. */
export function renameDefault(text: string, filename: string, from: string, to: string): string {
  return withinData(text, filename, 'defaults', (document) => {
    if (document.get([from]) === undefined) return;
    if (document.get([to]) !== undefined) refuse(`Defaults has \`${to}\` already.`, 'Choose another name.');
    document.rename([from], to);
  });
}

function withinData(text: string, filename: string, section: Section, change: DataChange): string {
  return withinOptionalFence(text, filename, { section, index: 0 }, (code, { language }) => {
    const document = documentOf(code, language);
    change(document);
    return document.text;
  });
}

function documentOf(code: string, language: string): DataDocument {
  return new DataDocument(code, language === 'json' ? 'json' : 'yaml');
}

function apply(document: DataDocument, edit: FieldEdit): void {
  switch (edit.type) {
    case 'addField':
      addField(document, edit.parent, edit.name, edit.fieldType);
      break;
    case 'removeField':
      removeField(document, edit.path);
      break;
    case 'renameField':
      renameField(document, edit.path, edit.name);
      break;
    case 'moveField':
      moveField(document, edit.path, edit.parent, edit.index);
      break;
    case 'setFieldType':
      (edit.keepsAll ? setFieldTypeKeepingAll : setFieldType)(document, edit.path, {
        type: edit.fieldType,
        list: edit.list,
      });
      break;
    case 'setFieldOptional':
      setFieldOptional(document, edit.path, edit.optional);
      break;
    case 'setKeyword':
      setKeyword(document, edit.path, edit.keyword, edit.value);
  }
}
