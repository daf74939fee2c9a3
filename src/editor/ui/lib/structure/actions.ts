import type { Edit } from '../../../protocol/api.ts';
import type { EditorProblem } from '../../../protocol/files.ts';
import type { InsertionPoint, NewNode, TemplateNode } from '../../../protocol/template.ts';
import { beforeSelecting } from '../document.ts';
import { allNodes, ancestorsOf, isWithin, labelOf, parentOf, selectedNode, siblingsOf } from '../nodes.ts';
import { announce, edit } from '../session.ts';
import { chainOf, describePlace, insertionPlaces, placeBeside, placesInside, slotOf, topPlaces } from './places.ts';
import { iconOf } from './rows.ts';
import { selectedRun } from './selection.ts';

export type Direction = 'up' | 'down' | 'in' | 'out';

interface Plan {
  readonly edits: readonly Edit[];
  /** What to announce once it is done. */
  readonly said: string;
}

/**
 * The plan is made when its turn comes, so a key that is pressed twice acts on what the first press left. It is made
 * sooner if the user selects something else, which the key was not meant for.
 */
async function act(makePlan: () => Plan | undefined, quiet = false): Promise<EditorProblem | undefined> {
  let plan: Plan | undefined;
  let early: Promise<EditorProblem | undefined> | undefined;
  const planned = (): readonly Edit[] => {
    stopWatching();
    plan = makePlan();
    return plan?.edits ?? [];
  };
  const stopWatching = beforeSelecting(() => {
    early = edit(planned(), { quiet });
  });
  const inTurn = await edit(() => (early ? [] : planned()), { quiet }).finally(stopWatching);
  const problem = await (early ?? inTurn);
  if (plan && !problem) announce(plan.said);
  return problem;
}

const actOnNode = (makePlan: (node: TemplateNode) => Plan) =>
  act(() => {
    const node = selectedNode();
    return node && makePlan(node);
  });

function inSentence(place: InsertionPoint): string {
  const text = describePlace(place);
  return text.charAt(0).toLowerCase() + text.slice(1);
}

export const insert = (node: NewNode, label: string) =>
  act(() => {
    const [place] = insertionPlaces();
    return place && { edits: [{ type: 'insert', place, node }], said: `Inserted ${label} ${inSentence(place)}.` };
  });

export const duplicate = () =>
  actOnNode((node) => ({ edits: [{ type: 'duplicate', node: node.id }], said: `Duplicated ${labelOf(node)}.` }));

export const wrap = (wrapper: NewNode) =>
  actOnNode((node) => ({
    edits: [{ type: 'wrap', node: node.id, wrapper }],
    said: `Wrapped ${labelOf(node)} in ${wrapper.name ?? wrapper.kind}.`,
  }));

export const remove = () =>
  act(() => {
    const run = selectedRun();
    // From the last, so that the ids of the others stay as they are.
    const edits = run.toReversed().map(({ id }): Edit => ({ type: 'remove', node: id }));
    return run.length > 0 ? { edits, said: `Deleted ${run.map(labelOf).join(', ')}.` } : undefined;
  });

export const extract = (name: string) =>
  act(() => {
    const [first, ...others] = selectedRun();
    const edits: Edit[] = first ? [{ type: 'extract', node: first.id, last: others.at(-1)?.id, name }] : [];
    return { edits, said: first ? `Extracted to ${name}.` : 'Nothing is selected.' };
  }, true);

function movePlan(node: TemplateNode, place: InsertionPoint): Plan {
  return { edits: [{ type: 'move', node: node.id, place }], said: `Moved ${labelOf(node)} ${inSentence(place)}.` };
}

export const moveTo = (place: InsertionPoint) => actOnNode((node) => movePlan(node, place));

export const step = (direction: Direction) =>
  actOnNode((node) => {
    const place = placeToward(node, direction);
    return place ? movePlan(node, place) : { edits: [], said: `${labelOf(node)} cannot move ${direction}.` };
  });

/** Up and down stay within a slot, and in means into the node above. */
export function placeToward(node: TemplateNode, direction: Direction): InsertionPoint | undefined {
  const chain = chainOf(node);
  const peers = siblingsOf(node).filter((sibling) => chain.includes(sibling) || slotOf(sibling) === slotOf(node));
  const above = peers[peers.indexOf(chain[0] ?? node) - 1];
  const below = peers[peers.indexOf(chain.at(-1) ?? node) + 1];
  const parent = parentOf(node);
  if (direction === 'up') return above && placeBeside(above, 'before');
  if (direction === 'down') return below && placeBeside(below, 'after');
  if (direction === 'in') return above && placesInside(above)[0];
  return parent && placeBeside(parent.kind === 'when' ? (parentOf(parent) ?? parent) : parent, 'after');
}

/** Everything that the selected node could be moved into. */
export function destinations(): { name: string; description: string; icon: string; place: InsertionPoint }[] {
  const moved = selectedNode();
  if (!moved) return [];
  const chain = chainOf(moved);
  const holders = allNodes().filter(({ id }) => !chain.some((node) => isWithin(id, node.id)));
  const inNodes = holders.flatMap((node) =>
    placesInside(node).map((place) => ({
      name: describePlace(place),
      description: [...ancestorsOf(node).slice(-1).map(labelOf), `line ${node.line}`].join(', '),
      icon: place.slot ? 'slot' : iconOf(node),
      place,
    })),
  );
  const others = topPlaces().filter(({ node }) => !node);
  return [
    ...inNodes,
    ...others.map((place) => ({ name: describePlace(place), description: '', icon: 'block', place })),
  ];
}
