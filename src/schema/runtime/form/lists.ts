/*
 * Which of the rows that were posted make up a list. A blank row closes up, so that a form may offer more rows than
 * are filled in. But in some lists the position is the meaning: in `days[3]`, the fourth checkbox is Thursday. There a
 * value keeps its index.
 */

import { fixedRule } from '../resolve.ts';
import { ANYTHING, fieldRule, hasType, optionsOf, type Rule } from '../rule.ts';
import type { Validator } from '../validator.ts';
import { FormNode, INDEXES_LOST, isBlank, postedRows } from './posted.ts';
import { readText } from './text.ts';

/** The gaps before an index are filled, so one short name must not make a list of millions. */
const MAX_INDEX = 1000;

const GAP = /* @__PURE__ */ new FormNode();

function isCheckbox(shape: Rule): boolean {
  return shape.types?.[0] === 'boolean';
}

export class ListReader {
  readonly #validator: Validator;
  /** For a list that runs beside others, the indexes at which any of them has a value. */
  readonly #shared = new Map<FormNode, ReadonlySet<number>>();

  constructor(validator: Validator) {
    this.#validator = validator;
  }

  /** The rows of a list, or the reason why their places cannot be known. */
  rows(shape: Rule, node: FormNode): FormNode[] | string {
    const posted = postedRows(node);
    const items = this.#shapeOf(shape.items);
    const isPositional = this.#isPositional(shape);
    if (node.mayHaveClosedUp && this.#hasLostTicks(shape, node)) return INDEXES_LOST;

    const last = posted.at(-1)?.[0] ?? -1;
    if (isPositional && last > MAX_INDEX) return `This list is read by position, up to the limit of ${MAX_INDEX}.`;
    const fixedLength = isPositional && shape.minItems === shape.maxItems ? (shape.minItems ?? 0) : 0;
    const held = isPositional ? Math.max(last + 1, fixedLength) : Math.min(last + 1, shape.prefixItems?.length ?? 0);
    const filled = posted.filter(([index, row]) => index >= held && !this.#isBlankRow(items, row));
    const shared = this.#shared.get(node);
    if (held === 0 && !shared) return filled.map(([, row]) => row);

    const byIndex = new Map(posted);
    const at = (index: number): FormNode => byIndex.get(index) ?? GAP;
    const rows = Array.from({ length: held }, (_, index) => at(index));
    if (!shared) return [...rows, ...filled.map(([, row]) => row)];
    const lastFilled = filled.at(-1)?.[0] ?? -1;
    const kept = [...shared].filter((index) => index >= held && index <= lastFilled);
    return [...rows, ...kept.sort((a, b) => a - b).map(at)];
  }

  /**
   * Finds the parallel lists among the fields of an object, such as `name[]` and `qty[]`: lists of single values that
   * end at the same index. A blank in one of them closes up only if that row is blank in all.
   */
  alignColumns(shape: Rule, node: FormNode): void {
    const lists = [...node.children].filter(([, child]) => child.children.size > 0 || child.values.length > 1);
    // Only a blank or a gap can close up, and most forms have neither.
    if (lists.length < 2 || !lists.some(([, child]) => child.values.some(isBlank) || child.children.size > 0)) return;
    const columns = lists.flatMap(([name, child]) => {
      const list = this.#shapeOf(fieldRule(shape, name));
      const rows = hasType(list, 'array') ? postedRows(child) : [];
      if (rows.length === 0 || !this.#isColumn(list, rows)) return [];
      const filled = rows.filter(([, row]) => row.filled).map(([index]) => index);
      return [{ child, filled, last: rows.at(-1)?.[0] ?? 0, isTicks: this.#isPositional(list) }];
    });
    for (const { child, last } of columns.filter(({ isTicks }) => !isTicks)) {
      // An unticked checkbox posts nothing, so a numbered column of them may end earlier.
      const isNumbered = child.children.size > 0;
      const group = columns.filter(
        (other) => other.last === last || (isNumbered && other.isTicks && other.last < last),
      );
      if (group.length < 2) continue;
      // A column of checkboxes never closes up, so nothing beside it may, as far as it reaches.
      const indexes = group.flatMap((other) =>
        other.isTicks ? [...Array(Math.min(other.last, MAX_INDEX) + 1).keys()] : other.filled,
      );
      this.#shared.set(child, new Set(indexes));
    }
  }

  #shapeOf(rule: Rule | false | undefined): Rule {
    return (rule && fixedRule(rule, this.#validator)) || ANYTHING;
  }

  /** A list of checkboxes, or a grid of them. */
  #isPositional({ items }: Rule): boolean {
    return items ? isCheckbox(items) || this.#isPositional(items) : false;
  }

  /** A group of checkboxes with one name is no column, though an empty hidden field may lead it. */
  #isColumn(list: Rule, rows: readonly [number, FormNode][]): boolean {
    if (list.default !== undefined || list.uniqueItems) return false;
    if (rows.some(([index, row]) => Number.isNaN(index) || row.children.size > 0)) return false;
    const onlyFirstIsBlank = rows.every(([, row], place) => row.filled === place > 0);
    return !(onlyFirstIsBlank && optionsOf(this.#shapeOf(list.items)));
  }

  /** `days[1]=on&days[3]=on` comes out of `qs` as `['on', 'on']`, just as the first two days would. */
  #hasLostTicks(shape: Rule, { values }: FormNode): boolean {
    const { prefixItems = [], maxItems } = shape;
    if (prefixItems.some(isCheckbox)) return values.length < prefixItems.length && values.includes('on');
    const isAllTicks = values.length > 0 && values.every((value) => value === 'on');
    return isAllTicks && this.#isPositional(shape) && values.length !== maxItems;
  }

  /** The hidden field before a checkbox posts its "no" from a row that nobody has touched. */
  #isBlankRow(shape: Rule, row: FormNode): boolean {
    if (!row.filled) return true;
    return this.#hasOnlyUnticked(shape, row) && !Object.values(shape.properties ?? {}).every(isCheckbox);
  }

  #hasOnlyUnticked(shape: Rule, node: FormNode): boolean {
    const last = node.values.at(-1);
    if (isCheckbox(shape)) return typeof last === 'string' && readText(last, shape) === false;
    if (node.values.length > 0) return false;
    for (const [name, child] of node.children) {
      if (child.filled && !this.#hasOnlyUnticked(this.#shapeOf(fieldRule(shape, name)), child)) return false;
    }
    return true;
  }
}
