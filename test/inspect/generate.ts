import { md } from '../support/project.ts';
import { LISTS, OBJECTS, ROOTS, TEXTS } from './recording.ts';

const LEVELS = 2;
const indent = (lines) => lines.map((line) => `  ${line}`);

/**
 * The files of a random site that renders with recording locals. `below(n)` gives a whole number under n.
 * With `plain`, it has only what `inspect` should follow exactly.
 */
export function generateSite(below, plain) {
  const files = {};
  let names = 0;
  const fresh = (stem) => `${stem}${names++}`;
  const pick = (choices) => choices[below(choices.length)];
  // Seldom inexact, since one star near a root would cover every mistake.
  const choose = (exact, inexact) => pick(inexact && !plain && below(25) === 0 ? inexact : exact)();
  const seeing = (scope, ...objects) => ({ ...scope, objects: [...scope.objects, ...objects] });

  // The newest variables are the likeliest, so that values travel far.
  const variable = ({ objects }) => (objects.length > 0 && below(4) > 0 ? pick(objects.slice(-3)) : pick(ROOTS));

  function object(scope, depth = 2) {
    if (depth === 0 || below(2) === 0) return variable(scope);
    const inner = () => object(scope, depth - 1);
    return choose(
      [
        () => `${inner()}.${pick(OBJECTS)}`,
        () => `${inner()}?.["${pick(OBJECTS)}"]`,
        () => `(${inner()}.on ? ${inner()} : ${inner()})`,
        () => `(${inner()}.on && ${inner()} || ${inner()})`,
        () => `(${list(scope, depth - 1)}${pick(['[1]', '.at(-1)', '.find((e) => e.on)'])} ?? ${inner()})`,
        () => `({ ...{ p: ${inner()} }, q: ${inner()} }).${pick(['p', 'q'])}`,
        () => `[${inner()}, ${inner()}]${pick(['', '.reverse()'])}[${below(2)}]`,
        () => `((p, { a: q }) => ${pick(['p', 'q'])})(${inner()}, ${inner()})`,
        () => `(function () { return arguments[0] })(${inner()})`,
        () => `({ p: ${inner()}, get() { return this.p } }).get()`,
        () => `${inner()}[${inner()}.on ? "a" : "b"]`,
        () => `locals.${pick(ROOTS)}`,
      ],
      [
        () => `same(${inner()})`,
        () => `run(() => ${inner()})`,
        () => `${inner()}["ab"[${below(2)}]]`,
        () => `({ ...${inner()} })`,
        () => `[${inner()}].pop()`,
        () => `new Map([[1, ${inner()}]]).get(1)`,
        () => `Object.assign({}, { p: ${inner()} }).p`,
        () => `${list(scope, depth - 1)}.reduce((p, e) => (e.on ? e : p.a), ${inner()})`,
      ],
    );
  }

  function list(scope, depth = 2) {
    if (depth === 0 || below(2) === 0) return `${object(scope, depth)}.${pick(LISTS)}`;
    const inner = () => list(scope, depth - 1);
    return choose(
      [
        () => `${inner()}.filter((e) => e.on)`,
        () => `${inner()}.map((e) => ${object(seeing(scope, 'e'), depth - 1)})`,
        () => `${inner()}.slice(1)`,
        () => `[...${inner()}].sort((p, q) => p.s.localeCompare(q.t))`,
        () => `[${object(scope, depth - 1)}, ...${inner()}]`,
        () => `Object.values({ p: ${object(scope, depth - 1)} })`,
      ],
      [() => `${inner()}.concat(${inner()})`, () => `Array.from(${inner()})`],
    );
  }

  function text(scope) {
    const leaf = () => `${object(scope)}.${pick(TEXTS)}`;
    return choose([leaf, leaf, () => `\`\${${leaf()}}\``, () => `${leaf()}.trim()`], [() => `peek(${object(scope)})`]);
  }

  /** Lines that declare something, and a body that sees it. */
  function declaration(scope, depth) {
    const name = fresh('v');
    const value = object(scope);
    const then = (seen, ...lines) => [...lines, ...body(seeing(scope, seen), depth - 1)];
    return choose([
      () => then(name, `- ${pick(['const', 'let', 'var'])} ${name} = ${value}`),
      () => then(name, `- const { ${pick(OBJECTS)}: ${name} } = ${value}`),
      () => then(name, `- const { xs: [${name} = ${object(scope)}] } = ${value}`),
      () => then(name, `- let ${name} = ${value}`, `if ${object(scope)}.on`, `  - ${name} = ${object(scope)}`),
      () => then(`${name}.p`, `- const ${name} = {}, ${name}b = ${name}`, `- ${name}b.p = ${value}`),
      () => then(`${name}[0]`, `- const ${name} = []`, `- ${name}.push(${value})`),
    ]);
  }

  function loop(scope, depth) {
    const name = fresh('v');
    const items = list(scope);
    const inside = (seen = name) => indent(body(seeing(scope, seen), depth - 1));
    return choose([
      () => [`each ${name} ${pick(['in', 'of'])} ${items}`, ...inside()],
      () => [`- const ${name}s = ${items}`, `each _, ${name} in ${name}s`, ...inside(`${name}s[${name}]`)],
      () => [`- for (const ${name} of ${items})`, ...inside()],
      () => [`- ${items}.forEach((${name}) => {`, ...inside(), '- })'],
    ]);
  }

  function mixin(scope, depth) {
    const [name, parameter] = [fresh('mix'), fresh('v')];
    const head = [`mixin ${name}(${parameter})`, ...indent(body(seeing(scope, parameter), depth - 1))];
    const use = () => [`+${name}(${object(scope)})(title=${text(scope)})`, ...indent(body(scope, depth - 1))];
    return choose(
      [() => [...head, '  p&attributes(attributes)', '    block', ...use(), ...use()]],
      [() => [...head, `  each e in ${parameter}.xs`, `    +${name}(e)`, `+${name}(${pick(ROOTS)})`]],
    );
  }

  function moduleCall(scope, depth) {
    const [item, row] = [fresh('v'), fresh('v')];
    const namespace = `level${scope.level}`;
    const given = object(scope);
    const rest = `let:item="${item}" id=${text(scope)} get=((e) => ${object(seeing(scope, 'e'))})`;
    const tag = choose([
      () => `m.${namespace}.${pick(['p', 'q'])}(of=${given} ${rest})`,
      () => `m.${namespace}(is=(${object(scope)}.on ? "p" : "q") of=${given} ${rest})`,
      () => `m.${namespace}.p(${rest})&attributes({ of: ${given} })`,
    ]);
    const named = [`template(slot="row" let:row="${row}")`, ...indent(body(seeing(scope, row), depth - 1))];
    return [tag, ...indent([...(below(2) ? named : []), ...body(seeing(scope, item), depth - 1)])];
  }

  function statement(scope, depth) {
    const leaves = [() => [`p= ${text(scope)}`], () => [`a(href=${text(scope)} class={ on: ${object(scope)}.on })`]];
    if (depth === 0) return choose(leaves);
    const inner = () => indent(body(scope, depth - 1));
    const include = () => {
      const name = fresh('part');
      const lines = body(scope, depth - 1);
      files[`views/${name}.pug`] = lines.join('\n');
      return [`include /${name}`];
    };
    return choose([
      ...leaves,
      () => [`if ${object(scope)}.on`, ...inner(), 'else', ...inner()],
      () => [`if ${object(scope)}.on`, `  - ${pick(ROOTS)} = ${pick(ROOTS)}`],
      () => [`- ${pick(ROOTS)} = ${pick(ROOTS)}`],
      include,
      ...[declaration, loop, mixin].map((make) => () => make(scope, depth)),
      ...(scope.level < LEVELS ? [moduleCall, moduleCall] : []).map((make) => () => make(scope, depth)),
    ]);
  }

  function body(scope, depth) {
    return [`i= ${text(scope)}`, ...Array.from({ length: below(3) }, () => statement(scope, depth)).flat()];
  }

  for (let level = 0; level < LEVELS; level++) {
    for (const name of ['p', 'q']) {
      const scope = { level: level + 1, objects: ['$.get($.of)', '$.of'] };
      const slots = [`slot(item=${object(scope)})`, `slot(name="row" row=${object(scope)})`, ...indent(body(scope, 0))];
      const lines = ['div(title=$.of.s hidden=!$.get)', ...indent([...body(scope, 1), ...slots])];
      files[`modules/level${level}/${name}.md`] = md({ Template: lines.join('\n') });
    }
  }
  const top = { level: 0, objects: [] };
  files['views/layout.pug'] = [`- var shared = ${object(top)}`, 'block main', ...body(top, 1)].join('\n');
  const main = [...moduleCall(top, 1), ...body(seeing(top, 'shared'), 2)];
  files['views/index.pug'] = ['extends layout', 'block main', ...indent(main)].join('\n');
  return files;
}
