import type { Point } from '../../../protocol/preview.ts';
import { type Drag, type Drop, isDragged, validDrop } from '../drag/zones.ts';
import { nodeById, selectedNode, siblingsOf } from '../nodes.ts';
import { state } from '../state.ts';
import { describePlace, placeBeside, placesInside, topPlaces } from './places.ts';
import type { OutlineRow } from './rows.ts';
import { selectAsFarAs, selectRow } from './selection.ts';

/** The share of a row, at its top and its bottom, that means beside it and not in it. */
const EDGE = 0.28;

/** Acts on a key as a tree should. Gives whether the key was one of a tree's. */
export function pressInTree(
  { key, shiftKey }: KeyboardEvent,
  rows: readonly OutlineRow[],
  index: number,
  toggle: (row: OutlineRow) => void,
): boolean {
  const row = rows[index];
  if (shiftKey) return stretch(key);
  if (row && row.isOpen === (key === 'ArrowLeft') && ['ArrowLeft', 'ArrowRight'].includes(key)) {
    toggle(row);
    return true;
  }
  const targets: Record<string, OutlineRow | undefined> = {
    ArrowDown: rows[index + 1],
    ArrowUp: rows[index - 1],
    ArrowRight: row?.isOpen ? rows[index + 1] : undefined,
    ArrowLeft: rows.slice(0, Math.max(index, 0)).findLast(({ level }) => level < (row?.level ?? 0)),
    Home: rows[0],
    End: rows.at(-1),
    ' ': row,
  };
  const target = targets[key];
  if (target) selectRow(target);
  return key in targets;
}

function stretch(key: string): boolean {
  const end = nodeById(state.selectedEnd) ?? selectedNode();
  if (!end || !['ArrowUp', 'ArrowDown'].includes(key)) return false;
  const siblings = siblingsOf(end);
  const next = siblings[siblings.indexOf(end) + (key === 'ArrowUp' ? -1 : 1)];
  if (next) selectAsFarAs(next.id);
  return true;
}

/** `elements` are those of the `rows`. */
export function dropInTree(
  rows: readonly OutlineRow[],
  elements: readonly Element[],
  { y }: Point,
  drag: Drag,
): Drop | undefined {
  const index = elements.findIndex((element) => y < element.getBoundingClientRect().bottom);
  const landings = index < 0 ? [dropBelow(elements.at(-1))] : dropsOnRow(rows, elements, index, y);
  const drops = landings.filter((landing) => !!landing).map((one) => ({ ...one, label: describePlace(one.place) }));
  return isDragged(drops[0]?.place.node, drag) ? undefined : validDrop(drops, drag);
}

type Landing = Omit<Drop, 'label'> | undefined;

function dropBelow(last: Element | undefined): Landing {
  const [place] = topPlaces();
  return place && last && { place, shape: 'line', box: lineAt(last.getBoundingClientRect(), last, 'bottom') };
}

/** Inside the row and beside it, the likelier first. */
function dropsOnRow(rows: readonly OutlineRow[], elements: readonly Element[], index: number, y: number): Landing[] {
  const [row, element] = [rows[index] as OutlineRow, elements[index] as Element];
  const { left, top, width, height } = element.getBoundingClientRect();
  const node = nodeById(row.node);
  const inside = node ? placesInside(node)[0] : row.place;
  const share = (y - top) / height;
  // Under an open row comes its first child, so its lower edge does not mean after it.
  const isOnEdge = !inside || share < EDGE || (share > 1 - EDGE && !row.isOpen);
  const beside = node && placeBeside(node, share < 0.5 ? 'before' : 'after');
  const onRow: Landing = inside && { place: inside, shape: 'box', box: { left, top, width, height } };
  if (!beside) return [onRow];

  const from = rows.findIndex(({ key }) => key === beside.node);
  const next = rows.findIndex(({ level }, at) => at > from && level <= row.level);
  const edge = beside.where === 'before' ? elements[from] : elements.at(next < 0 ? -1 : next - 1);
  const side = beside.where === 'before' ? 'top' : 'bottom';
  const onLine: Landing = edge && {
    place: beside,
    shape: 'line',
    box: lineAt(edge.getBoundingClientRect(), element, side),
  };
  return isOnEdge ? [onLine, onRow] : [onRow, onLine];
}

/** Starts as far in as a row's icon, which shows how deep the node will stand. */
function lineAt(box: DOMRect, row: Element, side: 'top' | 'bottom'): Drop['box'] {
  const left = box.left + Number.parseFloat(getComputedStyle(row).paddingLeft) + 16;
  return { left, top: box[side], width: box.right - left, height: 0 };
}
