import { ALWAYS, FRAME, HISTORY } from '../../../html/frame-format.ts';
import type { Attribute, Element } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

/**
 * Writes a frame as any element is written, but into an output of its own, which the response keeps. The id and the
 * two settings that the response needs are computed once, ahead of the start tag.
 */
export function frame(node: Element, e: Emitter, writeElement: (plain: Element, writeBody: () => void) => void): void {
  const [held, own] = [e.freshName('held'), e.freshName('frame')];
  const members = new Map([
    ['id', 'id'],
    [ALWAYS, 'isAlways'],
    [HISTORY, 'hasHistory'],
  ]);
  const settings = node.attributes.flatMap(({ name, value }) =>
    members.has(name) ? `${members.get(name)}: ${e.expression(value)}` : [],
  );
  const reading = (name: string, member: string): Attribute => {
    return { name, value: { code: `${own}.${member}`, at: node.at }, escaped: true, at: node.at };
  };
  const attributes = [
    ...node.attributes.map((one) => (members.has(one.name) ? reading(one.name, members.get(one.name) as string) : one)),
    reading(FRAME, 'key'),
  ];

  e.out.code(
    `{ const ${own} = v$state.response.frames.open({ tag: ${JSON.stringify(node.name)}, ${settings} }, ${e.reach(node.at)}), ${held} = pug_html;`,
  );
  e.out.discard();
  // However the content ends, by `continue` or by an error that is caught, the frame is closed.
  e.out.code('try {');
  writeElement({ ...node, frame: undefined, attributes }, () => {
    const hasOwnIds = e.isModule && e.template.analysis.freeNames.has('$id');
    e.out.code(hasOwnIds ? '{ const $id = v$state.fragment.idMaker(true);' : '{');
    e.body(node.body);
    e.out.code('}');
  });
  e.out.code(`${e.reach(node.at)}; v$state.response.frames.check(${own}); } finally {`);
  e.out.resume(held, `v$state.response.frames.close(${own}, ${e.out.current})`);
  e.out.code('} }');
}
