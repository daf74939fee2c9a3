import { describe } from '../../../diagnostics/error.ts';
import type { Position } from '../../../diagnostics/position.ts';
import { ANY, type FlowNode, isIndex, Need } from '../../../flow/graph.ts';
import { ALONE, type Reach, Reaches } from '../../../flow/reach.ts';
import type { Shape } from '../../../flow/shape.ts';
import { quoted } from '../errors.ts';
import type { Variant } from '../variants.ts';
import { writeGraphOf } from '../write-graph.ts';
import { type SentPart, sentParts } from './sent-parts.ts';

interface Warning {
  readonly message: string;
  readonly fix: string;
  readonly at: Position | undefined;
}

/** Warns where a module sends more than its template seems to ask for. */
export function overshareWarnings(variant: Variant): string[] {
  const flowNode = writeGraphOf(variant.module.facts).root;
  const writes = new Reaches().of({ context: ALONE, flowNode, shape: undefined });
  // The caller sends a live argument, and is warned for it.
  const isOwn = ({ source, keys: [name = ''] }: SentPart): boolean => source !== '$' || !variant.linked.includes(name);
  const found = sentParts(variant).flatMap((part) => [
    ...(isOwn(part) && !isWritten(part, writes) ? onlyCut(part) : []),
    ...anyField(part),
  ]);
  // Many paths may lead to one piece of code, and the first is the shortest.
  const isFirst = (one: Warning): boolean => found.find(({ at, fix }) => at === one.at && fix === one.fix) === one;
  return found.filter(isFirst).map((warning) => describe(warning));
}

/** A field that the browser writes is its own, so there is nothing to keep from it. */
function isWritten({ source, keys }: SentPart, writes: Reach): boolean {
  const owner = keys.slice(0, -1).reduce((reach, key) => reach.member(key, false), writes);
  const key = keys.at(-1) ?? ANY;
  return source === '$' && key !== ANY && owner.holders.some(({ flowNode }) => flowNode.children.get(key)?.isWritten);
}

function onlyCut(part: SentPart): Warning[] {
  const { reach, shape, isText } = part;
  const uses = usesOf(reach).filter(({ need }) => need > Need.falsy);
  const { cut, at } = uses.find((use) => use.cut?.of === 'scalar' || (use.cut && isText)) ?? {};
  if (!cut || shape || uses.some((use) => !use.cut)) return [];
  const isNeededWhole = reach.wholes.some((whole) => !uses.some((use) => use.at === whole.at));
  // A key that no code names leads only to where a loop or a slice takes the items.
  const isList = !isText && usesOf(reach.member('', false)).length > 0;
  const hasFields = reach.holders.some(({ flowNode }) =>
    [...flowNode.children.values()].some(({ key, isIntrinsic }) => !isIntrinsic && /^[\p{L}_$]/u.test(key)),
  );
  if (isNeededWhole || isList || hasFields) return [];
  return [
    {
      message: `All of \`${pathOf(part)}\` is sent to the browser, which only needs ${quoted(cut.code)}.`,
      fix:
        'If the rest is secret, map the data in the route or in a `server` fence, so that the template gets only the result. ' +
        'Outside a live list, a `- const` with nothing live in it does the same.',
      at,
    },
  ];
}

function anyField(part: SentPart): Warning[] {
  const { reach } = part;
  const readsValues = reach.member(ANY).need > Need.falsy;
  const demand = [...reach.wholes, ...(readsValues ? reach.keyUses : [])].find(takesAnyField);
  if (!demand) return [];
  return [
    {
      message: `\`${pathOf(part)}\` has \`additionalProperties: any\`, so every field that it has is sent to the browser.`,
      fix:
        'List the fields that the browser needs under `properties`. ' +
        'If the keys vary, give their values a type, as in `additionalProperties: string`.',
      at: demand.at,
    },
  ];
}

function takesAnyField({ shape }: { shape: Shape | undefined }): boolean {
  return !!shape?.takesAnyField;
}

function usesOf({ holders }: Reach): FlowNode['uses'] {
  return holders.flatMap(({ flowNode }) => flowNode.uses);
}

function pathOf({ source, keys }: SentPart): string {
  return source + keys.map((key) => (key === ANY || isIndex(key) ? '[]' : `.${key}`)).join('');
}
