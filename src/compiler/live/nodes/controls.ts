import { didYouMean } from '../../../diagnostics/suggest.ts';
import { Need } from '../../../flow/graph.ts';
import { isDateType } from '../../../html/dates.ts';
import { BIND } from '../../../html/names.ts';
import { constantString } from '../../constant.ts';
import type { Attribute, Code, Element } from '../../tree.ts';
import { isBlank } from '../../walk.ts';
import { invalidBinding } from '../errors.ts';
import type { ControlBinding } from '../site.ts';
import type { SiteBuilder } from '../site-builder.ts';
import { argumentCode } from './attributes.ts';
import { forwardedBindings } from './bound-arguments.ts';
import { bindingTarget } from './directives.ts';

const KINDS = ['value', 'checked', 'group'];

/** The `bind:` of a form control. */
export function bindingOf(node: Element, tag: string, builder: SiteBuilder): ControlBinding | undefined {
  const { context, planner } = builder;
  const [own, second] = node.directives.filter(({ name }) => name.startsWith(BIND));
  const forwarded = forwardedControlState(node, tag, builder);
  if (forwarded) planner.writtenBack.add(forwarded);
  const directive = forwarded
    ? { name: BIND + forwarded, value: argumentCode(forwarded, node.at), escaped: true, at: node.at }
    : own;
  if (!directive) return tag === 'select' ? oneWaySelect(node, builder) : undefined;
  const refuse = (message: string, fix: string, at = directive.at): never => {
    throw invalidBinding(message, fix, at);
  };
  const kind = directive.name.slice(BIND.length);
  const written = (name: string): Element['attributes'][number] | undefined =>
    node.attributes.find((it) => it.name === name);
  const typeCode = written('type')?.value;
  const type = inputTypeOf(node);
  const isToggle = type === 'checkbox' || type === 'radio';

  if (second) refuse('A control can have only one `bind:`.', 'Use an `on:` handler for the other.', second.at);
  if (!KINDS.includes(kind)) {
    const fix =
      didYouMean(
        directive.name,
        KINDS.map((known) => BIND + known),
      ) ?? `Write \`${kind}=…\`, which follows live values.`;
    refuse(`An element has \`bind:value\`, \`bind:checked\` and \`bind:group\`, but no \`${directive.name}\`.`, fix);
  }
  if (tag !== 'input' && (kind !== 'value' || !['select', 'textarea'].includes(tag))) {
    refuse(`\`${directive.name}\` does not work on \`${tag}\`.`, 'Put it on a form control, or use an `on:` handler.');
  }
  if (kind === 'value' && isToggle)
    refuse(
      `The value of a ${type} is not what the user changes.`,
      'Write `bind:checked`, or `bind:group` with a `value`.',
    );
  if (kind === 'value' && type === 'file')
    refuse('The value of a file input cannot be set.', 'Read `event.target.files` in `on:change`.');
  if (kind === 'checked' && type === 'radio')
    refuse('A radio button is not told when it is unchecked.', 'Write `bind:group` with a `value`.');
  if (kind !== 'value' && type !== undefined && !isToggle)
    refuse(
      `\`${directive.name}\` is for a checkbox or a radio button.`,
      'Give the input its `type`, or write `bind:value`.',
    );
  if (kind === 'group' && !written('value')) refuse('A control in a group needs its own `value`.', 'Add `value=…`.');
  const rival = written(kind === 'value' ? 'value' : 'checked');
  if (rival && !forwarded)
    refuse(
      `\`${directive.name}\` sets \`${rival.name}\` itself.`,
      'Remove it, and put the first value in the data.',
      rival.at,
    );
  if (tag === 'textarea' && !node.body.every(isBlank))
    refuse('`bind:value` sets the text of a `textarea` itself.', 'Remove its content.');

  const choice = kind === 'group' ? written('value')?.value : undefined;
  const target = bindingTarget(directive, kind === 'checked' ? Need.truth : Need.whole, builder);
  const mayHoldDate = tag === 'input' && kind === 'value' && (type === undefined || isDateType(type));
  return {
    kind: tag === 'select' ? 'select' : (kind as ControlBinding['kind']),
    mayHoldDate,
    directive: mayHoldDate ? shownByType(directive, typeCode, node.spreads) : directive,
    target,
    choice: choice && builder.used(choice, context.scope),
  };
}

/** The `type` of an input. Undefined where it is computed, or may come from a spread. */
export function inputTypeOf({ attributes, spreads }: Element): string | undefined {
  const code = attributes.find(({ name }) => name === 'type')?.value;
  return code ? constantString(code)?.toLowerCase() : spreads.length > 0 ? undefined : 'text';
}

/** `checked` or `value`, if the module's caller binds it, and it reaches this control through `&attributes`. */
export function forwardedControlState(node: Element, tag: string, builder: SiteBuilder): string | undefined {
  if (node.directives.some(({ name }) => name.startsWith(BIND))) return undefined;
  const bound = forwardedBindings(node, builder.context, builder.planner);
  const type = inputTypeOf(node);
  if (tag === 'input' && bound.includes('checked') && (type === undefined || type === 'checkbox')) return 'checked';
  const takesValue =
    tag === 'input'
      ? !['checkbox', 'radio', 'file'].includes(type ?? '')
      : tag === 'select' || (tag === 'textarea' && node.body.every(isBlank));
  return takesValue && bound.includes('value') ? 'value' : undefined;
}

/** A live `value` on a `select`. With a spread, which may replace it, the browser sets it along with the other attributes. */
function oneWaySelect(node: Element, builder: SiteBuilder): ControlBinding | undefined {
  const { context, planner } = builder;
  const directive = node.attributes.find(({ name }) => name === 'value');
  if (!directive || node.spreads.length > 0 || !planner.changes(directive.value, context)) return undefined;
  const target = builder.used(directive.value, context.scope);
  return { kind: 'select', isOneWay: true, mayHoldDate: false, directive, target, choice: undefined };
}

/** The server prints a Date as the input's type needs it. A spread's `type` wins over a written one. */
function shownByType(directive: Attribute, written: Code | undefined, spreads: readonly Code[]): Attribute {
  const types = [...(written ? [`(${written.code}\n)`] : []), ...spreads.map(({ code }) => `(${code}\n)?.type`)];
  const code = `v$live.shown((${directive.value.code}\n), () => ${types.reverse().join(' ?? ')})`;
  return { ...directive, value: { ...directive.value, code } };
}
