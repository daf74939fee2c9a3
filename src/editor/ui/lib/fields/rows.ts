import type { OpenDocument, Summary } from '../../../protocol/api.ts';
import type { FileId } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';
import { editQuietly } from '../inspector/edits.ts';
import type { ChoiceSetting, ControlSetting, Saving, TextSetting, Typing } from '../inspector/setting.ts';
import { announce } from '../session.ts';
import { state } from '../state.ts';
import { usesOf } from './about.ts';
import { editField, type FieldId, findPlaced, type Placed, placeFields } from './identity.ts';
import { type KeywordControl, namesField, settingsOf } from './settings.ts';

/** A line of `m.fields.list`: a field, or the box for a new one that ends each level. */
export interface FieldListRow {
  readonly key: string;
  readonly depth: number;
  /** With `index`, the place of a field that is dropped above this row. */
  readonly parentId: FieldId;
  readonly index: number;
  /** The fields that it stands in. */
  readonly within: readonly FieldId[];
  /** The path of the field, or for a box that of its parent. */
  readonly label: string;
  readonly field?: FieldRow;
}

export interface FieldRow {
  readonly id: FieldId;
  readonly label: string;
  readonly name: TextSetting;
  readonly type: ChoiceSetting;
  readonly list: ControlSetting<boolean>;
  readonly optional: boolean;
  readonly summary: string;
  readonly controls: readonly KeywordControl[];
  readonly others: readonly string[];
  /** The model that is its type. */
  readonly model: { readonly id: FileId; readonly name: string } | undefined;
}

const TYPES = ['string', 'number', 'integer', 'boolean', 'date', 'object', 'any'];
const PROSE = ['title', 'description', 'message'];

export function rowsOf(document: OpenDocument | null, files: readonly Summary[]): readonly FieldListRow[] {
  if (!document) return [];
  const models = files.filter(({ kind }) => kind === 'model');
  const isModel = document.file.kind === 'model';
  const level = (fields: readonly Field[], within: readonly FieldId[], label: string): FieldListRow[] => {
    const parentId = within.at(-1) ?? document.file.id;
    const place = { depth: within.length, parentId, within };
    const rows = placeFields(fields, parentId).flatMap((placed) => {
      const field = fieldRow(placed, models, isModel);
      const row = { ...place, key: placed.id, index: placed.index, label: field.label, field };
      if (placed.field.type !== 'object') return [row];
      return [row, ...level(placed.field.fields, [...within, placed.id], field.label)];
    });
    return [...rows, { ...place, key: `end of ${parentId}`, index: fields.length, label }];
  };
  return Object.freeze(level(document.fields, [], ''));
}

function fieldRow(placed: Placed, models: readonly Summary[], isModel: boolean): FieldRow {
  const { id, field } = placed;
  const label = field.path.join('.');
  const types = new Set([...TYPES, isModel ? 'file' : 'function', ...models.map(({ name }) => name), field.type]);
  const model = models.find(({ name }) => name === field.type);
  return {
    id,
    label,
    name: {
      label: `Name of ${label}`,
      key: `${id} name`,
      value: field.name,
      waits: true,
      save: (text, typing) => rename(id, text, typing),
    },
    type: {
      label: `Type of ${label}`,
      key: `${id} type`,
      value: field.type,
      options: [...types].map((value) => ({ value, label: value })),
      save: (fieldType, typing) => retype(id, { fieldType }, typing),
    },
    list: {
      label: `${label} is a list`,
      key: `${id} list`,
      value: field.list,
      save: (list, typing) => retype(id, { list }, typing),
    },
    optional: field.optional,
    summary: summaryOf(field),
    ...settingsOf(placed, isModel),
    model: model && { id: model.id, name: model.name },
  };
}

function summaryOf({ keywords }: Field): string {
  const parts = Object.entries(keywords).map(([keyword, value]) => {
    if (PROSE.includes(keyword)) return '';
    if (keyword === 'enum' || keyword === 'format') return [value].flat().join(' | ');
    if (namesField(keyword, value)) return `${keyword} = ${value.field}`;
    return keyword === 'pattern' || (value === true && keyword !== 'default')
      ? keyword
      : `${keyword} ${JSON.stringify(value)}`;
  });
  return parts.filter(Boolean).join(' · ');
}

function rename(id: FieldId, text: string, typing?: Typing): Saving {
  const name = text.trim();
  return editField(
    id,
    ({ field, parentId }) =>
      name === field.name ? undefined : { type: 'renameField', path: field.path, name, to: { parentId, name } },
    typing,
  );
}

function retype(id: FieldId, change: { fieldType: string } | { list: boolean }, typing?: Typing): Saving {
  const keepsAll = !typing?.isSure;
  return editField(
    id,
    ({ field: { path, type, list } }) => ({ type: 'setFieldType', path, fieldType: type, list, keepsAll, ...change }),
    typing,
  );
}

export function toggleOptional(id: FieldId): Saving {
  return editField(id, ({ field: { path, optional } }) => ({ type: 'setFieldOptional', path, optional: !optional }));
}

export async function addField(parentId: FieldId, name: string, typing?: Typing): Saving {
  let isGone = false;
  const problem = await editQuietly((document) => {
    const parent = parentId === document.file.id ? [] : findPlaced(document, parentId)?.field.path;
    isGone = !parent;
    if (!parent) return [];
    const added = { type: 'addField', parent, name, fieldType: 'string' } as const;
    // A required attribute would break every call that the module already has, in its Examples too.
    const hasExamples = document.fences.some(({ section }) => section === 'examples');
    const isCalled = document.file.kind === 'module' && (hasExamples || usesOf(document, state.files).length > 0);
    return isCalled ? [added, { type: 'setFieldOptional', path: [...parent, name], optional: true }] : [added];
  }, typing);
  if (isGone) return { severity: 'error', message: 'The field that was to hold it is no longer in the file.' };
  if (!problem) announce(`Added ${name}.`);
  return problem;
}
