import type { Json } from '../../../protocol/files.ts';
import { hasDraft } from '../drafts/registry.ts';
import {
  blankOf,
  controlKind,
  type ExpectedType,
  fieldsOf,
  glimpse,
  isObject,
  isRequired,
  itemOf,
  plainType,
} from '../inspector/expected-type.ts';
import { controlOf, type LiteralControl } from '../inspector/literals.ts';
import { type ControlSetting, refuse, type Saving, type TextSetting, type Typing } from '../inspector/setting.ts';
import { type JsonPath, withKeyRenamed } from './json.ts';

export interface TreeSetting extends ControlSetting<Json | undefined> {
  readonly shape?: ExpectedType | undefined;
  /** Where a value comes from, if not from the user. */
  originOf?(path: JsonPath): 'invented' | 'default' | undefined;
}

/** A line of `m.samples.tree`: a value, or the last line of a list or an object, which adds to it. */
export interface TreeRow {
  readonly key: string;
  readonly depth: number;
  /** The whole path, as in `orders 1 total`. */
  readonly label: string;
  readonly name?: string;
  readonly isRequired?: boolean;
  readonly origin?: string | undefined;
  readonly control?: LiteralControl | undefined;
  readonly branch?: { readonly isOpen: boolean; readonly summary: string } | undefined;
  readonly rename?: TextSetting | undefined;
  readonly remove?: (() => void) | undefined;
  readonly addRow?: () => void;
  readonly addKey?: (name: string, type: string) => Saving;
}

export interface Tree extends Pick<TreeSetting, 'originOf'> {
  /** The branches that were opened or closed, by key. */
  readonly toggled: Record<string, boolean>;
  /** The key of the whole value's setting. */
  readonly key: string;
  readonly label: string;
  value(): Json | undefined;
  change(path: JsonPath, change: (value: Json | undefined) => Json | undefined, typing?: Typing): void;
}

const keyOf = (tree: Tree, path: JsonPath): string => [tree.key, ...path.map((step) => JSON.stringify(step))].join(' ');
const valueAt = (data: unknown, path: JsonPath): unknown => path.reduce((inner, step) => Object(inner)[step], data);
const nameOf = (step: string | number): string => (typeof step === 'number' ? `${step + 1}` : step);
const labelOf = (tree: Tree, path: JsonPath): string => [tree.label, ...path.map(nameOf)].join(' ').trim();
const taken = (name: string): string => `There is a key "${name}" already.`;

/** The lines for what a list or an object holds. */
export function rowsIn(
  tree: Tree,
  value: Json | undefined,
  shape: ExpectedType | undefined,
  path: JsonPath = [],
): TreeRow[] {
  const last = { key: `${keyOf(tree, path)} +`, depth: path.length, label: labelOf(tree, path) };
  if (controlKind(shape, value) === 'list') {
    const [rows, item] = [Array.isArray(value) ? value : [], itemOf(shape)];
    const addRow = (): void => {
      const added = [...path, rows.length];
      tree.toggled[keyOf(tree, added)] = true;
      tree.change(added, () => rows.at(-1) ?? blankOf(item ?? plainType('string')));
    };
    return [...rows.flatMap((row, index) => rowsOf(tree, row, item, [...path, index], {})), { ...last, addRow }];
  }

  const members = new Map(Object.entries(isObject(value) ? value : {}));
  const fields = shape ? fieldsOf(shape) : [];
  const declared = fields.flatMap((field) =>
    rowsOf(tree, members.get(field.name), field, [...path, field.name], { isRequired: isRequired(field) }),
  );
  const others = [...members]
    .filter(([name]) => !fields.some((field) => field.name === name))
    .flatMap(([name, member]) =>
      rowsOf(tree, member, undefined, [...path, name], { rename: renaming(tree, path, name, members) }),
    );
  const addKey = async (name: string, type: string): Saving => {
    if (members.has(name)) return refuse(taken(name));
    tree.toggled[keyOf(tree, [...path, name])] = true;
    tree.change([...path, name], () => blankOf(plainType(type)));
    return undefined;
  };
  return [...declared, ...others, ...(fields.length > 0 ? [] : [{ ...last, addKey }])];
}

function rowsOf(
  tree: Tree,
  value: Json | undefined,
  shape: ExpectedType | undefined,
  path: JsonPath,
  naming: Pick<TreeRow, 'isRequired' | 'rename'>,
): TreeRow[] {
  const [key, label, kind] = [keyOf(tree, path), labelOf(tree, path), controlKind(shape, value)];
  const remove = value === undefined || naming.isRequired ? undefined : () => tree.change(path, () => undefined);
  const row = {
    key,
    label,
    depth: path.length - 1,
    name: nameOf(path.at(-1) ?? ''),
    remove,
    origin: tree.originOf?.(path),
    ...naming,
  };
  if (kind === 'list' || kind === 'object') {
    const isOpen = tree.toggled[key] ?? (hasDraft(key) || (path.length === 1 && isObject(value)));
    if (hasDraft(key) && isOpen) tree.toggled[key] = true;
    const branch = { isOpen, summary: glimpse(value) };
    return [{ ...row, branch }, ...(isOpen ? rowsIn(tree, value, shape, path) : [])];
  }
  const save = async (next: Json | undefined, typing?: Typing): Saving => {
    // A change from elsewhere can take a control away, whose draft must not be written over that change.
    if (valueAt(tree.value(), path) !== value) return refuse('This was changed elsewhere while you typed.');
    return void tree.change(path, () => next, typing);
  };
  const dropsEmpty = naming.isRequired === false;
  return [{ ...row, control: controlOf({ key, label, value, shape, dropsEmpty, isRequired: !dropsEmpty, save }) }];
}

function renaming(tree: Tree, path: JsonPath, name: string, siblings: ReadonlyMap<string, Json>): TextSetting {
  return {
    key: `${keyOf(tree, [...path, name])} name`,
    label: `Name of ${labelOf(tree, [...path, name])}`,
    value: name,
    waits: true,
    async save(to) {
      if (!to || siblings.has(to)) return refuse(to ? taken(to) : 'A key needs a name.');
      return void tree.change(path, (object) => withKeyRenamed(object, name, to));
    },
  };
}
