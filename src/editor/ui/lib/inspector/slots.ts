import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { Summary } from '../../../protocol/api.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { calleeOf, parentOf } from '../nodes.ts';
import { slotOf } from '../structure/places.ts';
import { attributeEdit, attributeOf, editQuietly, keyIn } from './edits.ts';
import type { ChoiceSetting, ControlSetting, TextSetting, Typing } from './setting.ts';

/** A slot's parameter, which `let:` takes. */
interface Parameter {
  readonly taken: ControlSetting<boolean>;
  readonly alias: TextSetting | undefined;
}

export interface SlotsView {
  /** The slots of the module that the node calls, each with the first node that fills it. */
  readonly offered: readonly { name: string; parameters: string; count: number; first: string | undefined }[];
  /** Which slot of the module around it the node fills. */
  readonly fills: ChoiceSetting | undefined;
  readonly parameters: readonly Parameter[];
}

export function slotsOf(node: TemplateNode): SlotsView | undefined {
  const own = calleeOf(node)?.slots ?? [];
  const parent = parentOf(node.id);
  const canFill = parent?.kind === 'module' && ['element', 'module', 'slot'].includes(node.kind);
  const around = canFill ? (calleeOf(parent)?.slots ?? []) : [];

  const offered = own.map(({ name, parameters }) => {
    const filling = node.children.filter((child) => slotOf(child) === name);
    const count = filling.length + Number(name === DEFAULT_SLOT && node.content !== undefined);
    return { name, parameters: parameters.join(', '), count, first: filling[0]?.id };
  });
  const available = [
    ...(own.find(({ name }) => name === DEFAULT_SLOT)?.parameters ?? []),
    ...(around.find(({ name }) => name !== DEFAULT_SLOT && name === node.fills)?.parameters ?? []),
    ...node.attributes.filter(({ name }) => name.startsWith('let:')).map(({ name }) => name.slice('let:'.length)),
  ];
  const parameters = [...new Set(available)].map((name) => parameterOf(node, name));
  const fills = around.some(({ name }) => name !== DEFAULT_SLOT) ? slotChoice(node, around) : undefined;
  return offered.length + parameters.length > 0 || fills ? { offered, fills, parameters } : undefined;
}

function slotChoice(node: TemplateNode, slots: Summary['slots']): ChoiceSetting {
  const names = new Set([...slots.map(({ name }) => name).filter((name) => name !== '*'), slotOf(node)]);
  return {
    key: keyIn(node, 'slot'),
    label: 'Fills slot',
    value: slotOf(node),
    options: [...names].map((name) => ({ value: name, label: name })),
    save: (name, typing) =>
      editQuietly([attributeEdit(node, 'slot', name === DEFAULT_SLOT ? null : { literal: name })], typing),
  };
}

function parameterOf(node: TemplateNode, name: string): Parameter {
  const label = `let:${name}`;
  const [key, value] = [keyIn(node, label), attributeOf(node, label)];
  const write = (literal: string | boolean, typing?: Typing) =>
    editQuietly([attributeEdit(node, label, literal ? { literal } : null)], typing);
  return {
    taken: { key, label, value: value !== undefined, save: write },
    alias: value && {
      key: `${key} name`,
      label: `Name for ${name}`,
      value: 'literal' in value && typeof value.literal === 'string' ? value.literal : '',
      placeholder: name,
      isCode: true,
      waits: true,
      save: (alias, typing) => write(alias.trim() || true, typing),
    },
  };
}
