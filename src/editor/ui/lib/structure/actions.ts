import type { Edit } from '../../../protocol/api.ts';
import type { EditorProblem } from '../../../protocol/files.ts';
import type { InsertionPoint, NewNode, TemplateNode } from '../../../protocol/template.ts';
import { beforeSelecting } from '../document.ts';
import { allNodes, ancestorsOf, isWithin, labelOf, selectedNode, siblingsOf } from '../nodes.ts';
import { announce, edit, notify } from '../session.ts';
import {
  chainOf,
  describePlace,
  insertionPlaces,
  placeBeside,
  placesAround,
  placesInside,
  slotOf,
  topPlaces,
  whyInvalid,
} from './places.ts';
import { iconOf } from './rows.ts';
import { endsOf, labelOfRun, selectedRun } from './selection.ts';

export type Direction = 'up' | 'down' | 'in' | 'out';

interface Plan {
  readonly edits: readonly Edit[];
  /** What to announce once it is done. */
  readonly said: string;
  /** Why there are no edits, if that needs showing. */
  readonly refusal?: string | undefined;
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
  if (plan?.refusal) notify(plan.said, 'error', plan.refusal);
  else if (plan && !problem) announce(plan.said);
  return problem;
}

type Run = readonly [TemplateNode, ...TemplateNode[]];

const actOnRun = (makePlan: (run: Run) => Plan) =>
  act(() => {
    const [first, ...others] = selectedRun();
    return first && makePlan([first, ...others]);
  });

/** The plan for the first choice that gives valid HTML, or else a refusal with the reason against the first of all. */
function firstValid<Choice>(
  choices: readonly Choice[],
  whyNot: (choice: Choice) => string | undefined,
  planFor: (choice: Choice) => Plan,
  failure: string,
): Plan {
  const valid = choices.find((choice) => !whyNot(choice));
  return valid ? planFor(valid) : { edits: [], said: failure, refusal: choices[0] && whyNot(choices[0]) };
}

function inSentence(place: InsertionPoint): string {
  const text = describePlace(place);
  return text.charAt(0).toLowerCase() + text.slice(1);
}

export const insert = (node: NewNode, label: string) =>
  act(() =>
    firstValid(
      [...insertionPlaces(), ...placesAround(selectedNode())],
      (place) => whyInvalid(place, [node]),
      (place) => ({ edits: [{ type: 'insert', place, node }], said: `Inserted ${label} ${inSentence(place)}.` }),
      `${label} cannot go here.`,
    ),
  );

export const duplicate = () =>
  actOnRun((run) => ({ edits: [{ type: 'duplicate', ...endsOf(run) }], said: `Duplicated ${labelOfRun(run)}.` }));

/** Takes the first of the wrappers that can stand there. */
export const wrap = (...wrappers: NewNode[]) =>
  actOnRun((run) =>
    firstValid(
      wrappers,
      (wrapper) => whyInvalid({ where: 'before', node: run[0].id }, [{ ...wrapper, children: run }], run),
      (wrapper) => ({
        edits: [{ type: 'wrap', ...endsOf(run), wrapper }],
        said: `Wrapped ${labelOfRun(run)} in ${wrapper.name ?? wrapper.kind}.`,
      }),
      `${labelOfRun(run)} cannot be wrapped here.`,
    ),
  );

export const remove = () =>
  act(() => {
    const run = selectedRun();
    // From the last, so that the ids of the others stay as they are.
    const edits = run.toReversed().map(({ id }): Edit => ({ type: 'remove', node: id }));
    return run.length > 0 ? { edits, said: `Deleted ${run.map(labelOf).join(', ')}.` } : undefined;
  });

export const extract = (name: string) =>
  act(() => {
    const run = selectedRun();
    if (run.length === 0) return { edits: [], said: 'Nothing is selected.' };
    return { edits: [{ type: 'extract', ...endsOf(run), name }], said: `Extracted to ${name}.` };
  }, true);

function movePlan(run: Run, places: readonly InsertionPoint[], way: string): Plan {
  const label = labelOfRun(run);
  return firstValid(
    places,
    (place) => whyInvalid(place, run, run),
    (place) => ({ edits: [{ type: 'move', ...endsOf(run), place }], said: `Moved ${label} ${inSentence(place)}.` }),
    `${label} cannot move ${way}.`,
  );
}

export const moveTo = (place: InsertionPoint) => actOnRun((run) => movePlan(run, [place], 'there'));

export const step = (direction: Direction) => actOnRun((run) => movePlan(run, placesToward(run, direction), direction));

/** Up and down stay within a slot, and in means into the node above. The likeliest place comes first. */
export function placesToward(run: readonly TemplateNode[], direction: Direction): InsertionPoint[] {
  const chain = run.flatMap(chainOf);
  const [node] = chain;
  if (!node || direction === 'out') return placesAround(node);
  const peers = siblingsOf(node).filter((sibling) => chain.includes(sibling) || slotOf(sibling) === slotOf(node));
  const above = peers[peers.indexOf(node) - 1];
  const below = peers[peers.indexOf(chain.at(-1) ?? node) + 1];
  if (direction === 'in') return above ? placesInside(above) : [];
  const place = direction === 'up' ? above && placeBeside(above, 'before') : below && placeBeside(below, 'after');
  return place ? [place] : [];
}

/** Everything that the selection could be moved into. */
export function destinations(): { name: string; description: string; icon: string; place: InsertionPoint }[] {
  const run = selectedRun();
  if (run.length === 0) return [];
  const chain = run.flatMap(chainOf);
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
  ].filter(({ place }) => !whyInvalid(place, run, run));
}
