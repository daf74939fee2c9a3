import type { TemplateKind } from '../../../../compiler/tree.ts';
import { BIND, DEFAULT_SLOT } from '../../../../html/names.ts';
import type { ExtractEdit, NodeAttribute } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import type { SideMatcher } from '../../style/split-selector.ts';
import { setAttribute } from '../change/attributes.ts';
import { withBreaksOf } from '../change/breaks.ts';
import { copyOf, newFragment, withoutSlot, withSlot } from '../change/fragments.ts';
import { selection } from '../change/rules.ts';
import { replaceRun } from '../change/structure.ts';
import { standAlone } from '../change/unfold.ts';
import { refuseNewFault } from '../check.ts';
import { type Edited, openForEditing } from '../edit.ts';
import { attributeOf } from '../syntax/node.ts';
import type { SiblingRun } from '../syntax/runs.ts';
import { fillersIn, hostOf, slotOf } from '../syntax/slots.ts';
import { EditableTemplate, shownId } from '../syntax/template.ts';
import { type ExtractionContext, findArguments } from './arguments.ts';
import { moduleDocument } from './document.ts';
import { refuseTiedMarkup } from './obstacles.ts';
import { sideMatcherOf } from './styles.ts';

export interface Extracted extends Edited {
  /** The new module's whole file. */
  readonly module: string;
  /** Tells which elements a selector matches, so that the caller can move the scoped styles too. */
  readonly sidesOf: SideMatcher;
}

/** Moves a selection into a new module, and calls that in its place. Refuses what would then render differently. */
export function extractModule(
  text: string,
  kind: TemplateKind,
  edit: ExtractEdit,
  around: ExtractionContext = {},
): Extracted {
  const opened = openForEditing(text, kind);
  const template = standAlone(opened, selection(opened, edit)[0].id);
  const run = selection(template, edit);
  if (fillersIn(run).length === 0) refuse('The selection has no markup.', 'Select an element, a module or some text.');
  const slot = slotFilledBy(run);
  refuseTiedMarkup(template, run);

  // The loop that a key is for stays here, so the key goes on the call.
  const key = kind === 'module' && run.length === 1 ? attributeOf(run[0], 'key')?.code : undefined;
  const unkeyed = key === undefined ? template : setAttribute(template, run[0], 'key', null);
  const { found, splices } = findArguments(unkeyed, selection(unkeyed, edit), around);
  const rewritten = unkeyed.like(unkeyed.source.with(splices));
  const moving = selection(rewritten, edit);
  const fragment = copyOf(rewritten, moving);
  const body = withBreaksOf(rewritten, slot === undefined ? fragment : withoutSlot(fragment), moving).source.text;
  refuseNewFault(undefined, new EditableTemplate(body, 'module'));

  const attributes: NodeAttribute[] = [
    ...(key === undefined ? [] : [{ name: 'key', value: { expression: key } }]),
    ...found.map(({ name, code, isBound }) => ({ name: isBound ? BIND + name : name, value: { expression: code } })),
  ];
  const call = newFragment(template, { kind: 'module', name: edit.name, attributes });
  const result = replaceRun(template, run, withSlot(call, slot ?? DEFAULT_SLOT));
  refuseNewFault(template, result.template);
  const module = moduleDocument(edit.name, body, found, around.fields ?? [], template.habits);
  return {
    text: result.template.source.saved,
    select: shownId(result.node),
    module: module.replaceAll('\n', template.source.ending),
    sidesOf: sideMatcherOf(template, run, around.related === undefined),
  };
}

function slotFilledBy(run: SiblingRun): string | undefined {
  if (!hostOf(run[0].parent)) return undefined;
  const slots = new Set(fillersIn(run).map((node) => slotOf([node])));
  if (slots.size > 1)
    refuse('The selection fills more than one slot, and a call can fill only one.', 'Extract each part by itself.');
  const [slot = DEFAULT_SLOT] = slots;
  if (slot !== DEFAULT_SLOT && !run.some((node) => fillersIn([node]).includes(node))) {
    refuse(
      'A call would fill this slot always, and the selection may leave it empty.',
      'Select what is inside the condition or loop.',
    );
  }
  return slot;
}
