import type { Mixin, MixinBlock, MixinCall } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { TEMPORARIES } from '../output.ts';
import { pugAttributeObject, writtenAndSpreads } from '../spreads.ts';

// Mixins keep Pug's calling convention, because templates call `pug_mixins` themselves.

export function mixin(node: Mixin, e: Emitter): void {
  // An unused mixin is generated all the same: its tags and doctype change how Pug writes what follows.
  const body = e.capture(() => e.inFunction(node.body, e.depth));
  if (e.template.analysis.unusedMixins.has(node)) return;
  e.out.code(`pug_mixins[${JSON.stringify(node.name)}] = function (${node.parameters.code}\n) {`);
  e.out.code(`var block = this && this.block, attributes = (this && this.attributes) || {}, ${TEMPORARIES};`);
  e.out.code(`${body}};`);
}

export function mixinCall(node: MixinCall, e: Emitter): void {
  const self: string[] = [];
  if (node.body) {
    const body = e.capture(() => e.inFunction(node.body, 0));
    self.push(`block: ${e.content(node.at, `function () { var ${TEMPORARIES};\n${body}}`)}`);
  }
  if (node.attributes.length + node.spreads.length > 0) self.push(`attributes: ${attributesFor(node, e)}`);

  const name = typeof node.name === 'string' ? JSON.stringify(node.name) : e.expression(node.name);
  const callee = `pug_mixins[(v$value = ${name}) in pug_mixins ? v$value : ${e.helper('noMixin')}(v$value, pug_mixins, v$uncalled)]`;
  // Each attribute notes its own position, so the call's is noted again before its arguments are evaluated.
  const receiver = `(v$value = {${self.join(', ')}}, ${e.reach(node.at)}, v$value)`;
  e.indented(() => {
    e.out.code(`${e.reach(node.at)};`);
    e.out.code(`${callee}${self.length > 0 ? `.call(${receiver}, ` : '('}${e.userCode(node.arguments.code)});`);
  });
}

/** A mixin's attributes arrive escaped. Where they may reach a module, they also carry their raw values. */
function attributesFor(node: MixinCall, e: Emitter): string {
  const mayReachModule = e.isModule || e.template.analysis.calls.some((call) => call.spreads.length > 0);
  return mayReachModule ? `${e.helper('mixinAttributes')}(${writtenAndSpreads(node, e)})` : pugAttributeObject(node, e);
}

export function mixinBlock(_node: MixinBlock, e: Emitter): void {
  e.indented(() => e.out.code('block && block();'));
}
