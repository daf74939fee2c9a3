/*
 * A form posts only text, under flat names. `posted.ts` arranges the names as a tree, and `FormReader` walks that tree
 * beside the model's rules, which say whether a text is a number, a date or one item of a list. The reader also
 * supplies what browsers leave out, such as an unticked checkbox. It checks nothing: its result is validated like any
 * other data.
 */

import { chosenRule, fixedRule } from '../resolve.ts';
import { ANYTHING, fieldRule, hasType, isOpen, itemRule, type Rule } from '../rule.ts';
import type { ValidationRun } from '../run.ts';
import { type DataObject, isIndex, isPlainObject, MAX_DEPTH, setField, TooDeep } from '../values.ts';
import type { ListReader } from './lists.ts';
import { FormNode, INDEXES_LOST, isBlank, postedRows, readPosted } from './posted.ts';
import { AmbiguousInput, readText } from './text.ts';

const SEVERAL = 'Several values were sent for this field, which takes only one.';

/** Turns a posted form into data, and tells `report` of each field that could not be read for certain. */
export function readForm(
  body: unknown,
  files: unknown,
  run: ValidationRun,
  lists: ListReader | undefined,
  report: (path: string[], cause: string) => void,
): unknown {
  const reader = new FormReader(run, lists);
  return restoreAmbiguous(reader.read(run.validator.root, readPosted(body, files), 0), [], report);
}

class FormReader {
  readonly #run: ValidationRun;
  readonly #lists: ListReader | undefined;
  /** Each alternative of a union reads the same fields again, at every level. */
  readonly #results: Map<FormNode, Map<Rule, unknown>> | undefined;

  constructor(run: ValidationRun, lists: ListReader | undefined) {
    this.#run = run;
    this.#lists = lists;
    if (run.validator.revisits) this.#results = new Map();
  }

  /** Undefined for a field that is missing. */
  read(rule: Rule, node: FormNode, depth: number): unknown {
    const known = this.#results?.get(node);
    if (known?.has(rule)) return known.get(rule);
    const readAs = (shape: Rule): unknown => this.#readAs(shape, node, depth);
    const fixed = fixedRule(rule, this.#run.validator);
    // Trying the branches of a union that contains itself would never end.
    if (!fixed && !node.filled && !rule.types && !rule.model) return undefined;
    const isLeftOut = !node.filled && rule.optional;
    const has = (name: string): boolean => node.children.get(name)?.filled ?? false;
    const value = readAs(fixed ?? (isLeftOut ? rule : chosenRule(rule, this.#run, { readAs, has })));
    this.#results?.set(node, (this.#results.get(node) ?? new Map()).set(rule, value));
    return value;
  }

  #readAs(shape: Rule, node: FormNode, depth: number): unknown {
    if (!node.filled) return this.#empty(shape, node, depth);
    const names = [...node.children].filter(([, child]) => child.filled).map(([name]) => name);
    const takes = (type: 'array' | 'object'): boolean => !shape.types || hasType(shape, type);
    if (depth === 0) return this.#object(shape, node, depth);
    if (node.isParsedList && takesNumberKeys(shape) && node.values.every((value) => typeof value !== 'object')) {
      if (node.mayHaveClosedUp) return new AmbiguousInput({}, INDEXES_LOST);
      if (names.length === 0) return this.#object(shape, node.withIndexesAsNames(), depth);
    }
    if (names.length > 0) {
      const isList = takes('array') && names.every((name) => name === '' || isIndex(name));
      if (isList) return this.#list(shape, node, depth);
      if (node.values.every(isBlank)) return this.#object(takes('object') ? shape : ANYTHING, node, depth);
      return new AmbiguousInput(node.values[0], 'This field was sent both as one value and as a group of fields.');
    }
    const onlyList = shape.types?.every((type) => type === 'array' || type === 'null');
    const given = node.values.filter((value) => !isBlank(value));
    if (onlyList || (given.length > 1 && takes('array'))) return this.#list(shape, node, depth);
    // A hidden field before a checkbox gives the value for when it is not ticked.
    const isCheckbox = hasType(shape, 'boolean');
    if (given.length > 1 && !isCheckbox) return new AmbiguousInput(given[0], SEVERAL);
    const last = isCheckbox ? node.values.at(-1) : given[0];
    if (isBlank(last)) return false;
    return typeof last === 'string' ? readText(last, shape) : last;
  }

  /** A browser posts nothing for an unticked checkbox, or for a list with nothing chosen. */
  #empty(shape: Rule, node: FormNode, depth: number): unknown {
    if (shape.types?.[0] === 'boolean') {
      const isUnanswered = node.values.length > 0 && shape.optional && shape.default === undefined;
      return isUnanswered ? undefined : false;
    }
    // An empty hidden field beside a group of checkboxes tells a cleared list from one left to its default.
    const isCleared = node.values.length > 0 && shape.default !== undefined;
    if (hasType(shape, 'array') && (!shape.optional || isCleared)) return this.#list(shape, new FormNode(), depth);
    // A group's fields each get their own error. An object with no fields, such as a file, is simply missing.
    if (!shape.optional && hasType(shape, 'object') && !isOpen(shape)) return this.#object(shape, node, depth);
    if (!isPlainObject(shape.default)) return undefined;
    // Otherwise the default would tick every checkbox of a cleared group again.
    const boxes = Object.entries(shape.properties ?? {}).filter(([, rule]) => rule.types?.[0] === 'boolean');
    return { ...shape.default, ...Object.fromEntries(boxes.map(([name]) => [name, false])) };
  }

  #object(shape: Rule, node: FormNode, depth: number): DataObject {
    if (depth > MAX_DEPTH) throw new TooDeep();
    const value: DataObject = {};
    // A union judges the data before its undeclared fields are dropped, which is left to the copy.
    const keepsAll = isOpen(shape) || shape.additionalProperties === false || this.#run.validator.revisits;
    this.#lists?.alignColumns(shape, node);
    for (const name of new Set([...Object.keys(shape.properties ?? {}), ...node.children.keys()])) {
      const rule = fieldRule(shape, name) ?? (keepsAll ? ANYTHING : undefined);
      const field = rule && this.read(rule, node.children.get(name) ?? new FormNode(), depth + 1);
      if (field !== undefined) setField(value, name, field);
    }
    return value;
  }

  #list(shape: Rule, node: FormNode, depth: number): unknown {
    const rows = this.#lists?.rows(shape, node) ?? postedRows(node).flatMap(([, row]) => (row.filled ? [row] : []));
    if (typeof rows === 'string') return new AmbiguousInput([], rows);
    return rows.map((row, index) => this.read(itemRule(shape, index) ?? ANYTHING, row, depth + 1) ?? null);
  }
}

/** Whether numbers can be the names of an object's fields, as in `qty[7]`. */
function takesNumberKeys(shape: Rule): boolean {
  if (!hasType(shape, 'object') || hasType(shape, 'array')) return false;
  const { properties = {}, patternProperties, additionalProperties } = shape;
  return Boolean(isOpen(shape) || patternProperties || additionalProperties) || Object.keys(properties).some(isIndex);
}

/** Replaces each ambiguous value with what was typed, so that the form can show it again. */
function restoreAmbiguous(value: unknown, path: string[], report: (path: string[], cause: string) => void): unknown {
  if (value instanceof AmbiguousInput) {
    report([...path], value.cause);
    return value.typed;
  }
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  for (const [name, field] of Object.entries(value)) {
    if (typeof field !== 'object') continue;
    path.push(name);
    const settled = restoreAmbiguous(field, path, report);
    if (settled !== field) setField(value as DataObject, name, settled);
    path.pop();
  }
  return value;
}
