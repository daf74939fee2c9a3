import { acting, handler, target } from './changes.ts';
import { literal } from './data.ts';
import { expression } from './expressions.ts';
import { either, indented } from './twins.ts';

const ATTRIBUTES = {
  title: (of) => of('any'),
  'data-x': (of) => of('any'),
  'data-json': (of) => `{ n: ${of('number')}, s: ${of('strings')} }`,
  hidden: (of) => of('boolean'),
  'aria-label': (of) => of('any'),
  'data-id': () => '$id("x")',
  class: (of, random) =>
    random.one(
      () => of('any'),
      () => of('strings'),
      () => `{ on: ${of('any')}, "x-y": ${of('boolean')} }`,
      () => `[${of('string')}, { z: ${of('boolean')} }]`,
    ),
  style: (of, random) =>
    random.one(
      () => `{ order: ${of('number')}, content: ${of('any')} }`,
      () => `${of('boolean')} && "color:red"`,
    ),
};

/** What may be left over by a module, and land on its root. */
export const FALLING = ['class', 'class', 'style', 'data-x', 'aria-label'];

export function attributes(scope, names = [...Object.keys(ATTRIBUTES), 'class']) {
  const { random } = scope;
  const chosen = new Set(random.some(0, 2, () => random.pick(names)));
  return [...chosen].map((name) => `${name}=(${ATTRIBUTES[name]((type) => expression(scope, type), random)})`);
}

/** An opening tag. It takes the row's key, if that is still to be placed. */
export function tag(scope, name, own = []) {
  const { random, module } = scope;
  const all = [...own, ...(scope.keys?.splice(0) ?? []), ...attributes(scope)];
  const spreads = [
    module.spreads && !scope.inMixin && random.chance(0.5) && 'attributes',
    module.isDeclared && random.chance(0.15) && '$.extra',
    random.chance(0.05) && '{ class: user.name, lang: "en" }',
  ].filter(Boolean);
  const written = `${name}${random.chance(0.2) ? '.k' : ''}${all.length > 0 ? `(${all.join(' ')})` : ''}`;
  return written + spreads.map((spread) => `&attributes(${spread})`).join('');
}

export function withText(scope, opening) {
  const any = () => expression(scope, 'any');
  return scope.random.one(
    () => [`${opening}= ${any()}`],
    () => [`${opening} a #{${any()}}#{${any()}} &amp; b`],
  );
}

export function button(scope) {
  return [`${tag(scope, 'button', [handler(scope)])} go`];
}

/** The test types the `data-enter` of a control into it, or else clicks it. */
export function control(scope, options) {
  const { random } = scope;
  const of = (type) => expression(scope, type, 1);
  const [text, flag, list, number] = ['string', 'boolean', 'strings', 'number'].map((type) => target(scope, type));
  const entered = literal('string', random);
  const bound = (kind, code, change) => acting(scope, change, `bind:${kind}=${code}`);
  const typed = `data-enter=${entered} ${bound('value', text, `${text} = ${entered}`)}`;
  const plain = (code) => either('', code);
  const toggled = `${list} = ${list}.includes("a") ? ${list}.filter((it) => it !== "a") : [...${list}, "a"]`;

  return random.one(
    () => [`input(${typed} ${plain(`value=${text}`)})`],
    () => [`textarea(${typed})${plain(`= ${text}`)}`],
    () => [
      `input(type="number" data-enter="2" ${bound('value', number, `${number} = 2`)} ${plain(`value=${number}`)})`,
    ],
    () => [`input(type="checkbox" ${bound('checked', flag, `${flag} = !${flag}`)} ${plain(`checked=${flag}`)})`],
    () => [
      `input(type="checkbox" value="a" ${bound('group', list, toggled)} ${plain(`checked=${list}.includes("a")`)})`,
    ],
    () => [
      `input(type="radio" value="b" ${bound('group', text, `${text} = "b"`)} ${plain(`checked=(${text} === "b")`)})`,
    ],
    () => [`input(value=(${of('any')}) disabled=(${of('boolean')}))`],
    () => [`input(type="checkbox" checked=(${of('boolean')}))`],
    () => withText(scope, 'textarea'),
    () => ['select', ...indented([0, 1, 2].map((n) => `option(selected=(${number} === ${n})) ${n}`))],
    () => [
      `select(data-enter="b" ${bound('value', text, `${text} = "b"`)})`,
      ...indented([...options(`${text} ===`), `option(${plain(`selected=(${text} === "b")`)}) b`]),
    ],
    () => [`select(multiple ${either(`bind:value=${list}`, '')})`, ...indented(options(`${list}.includes`))],
  );
}

/** `scope.chooses` is code that, put before a value in brackets, says whether the select's data picks it. */
export function option(scope) {
  const value = expression(scope, 'string', 1);
  const own = [
    ...(scope.keys?.splice(0) ?? []),
    `value=(${value})`,
    either('', `selected=(${scope.chooses}(${value}))`),
  ];
  return withText(scope, `option(${own.join(' ')})`);
}
