/** Few names, so that declarations, parameters, loop variables and locals keep colliding. */
export const VARIABLES = ['a', 'b', 'c', 'word', 'count'];

const LOCALS = 'title quote empty zero yes no nothing missing when list none map money objectId'.split(' ');
const LITERALS = ['"x"', `'<&">'`, '""', '"a b"', '0', '7', '-1.5', 'true', 'false', 'null', 'undefined', '`t`'];
const MEMBERS = ['user.name', 'user.tags', 'rows[1].name', 'list.length', 'locals.word', 'Math.PI'];
const ATTRIBUTES = ['href', 'title', 'data-x', 'checked', 'aria-hidden', 'style', 'onclick', ':b', 'value'];
const ODD_ATTRIBUTES = ['CLASS', '@click.once', `'(a)'`, '"[b]"', 'xml:lang', 'é', '1', 'key', 'on:x', 'ref'];
const ODD_LOCALS = 'notANumber endless minusZero badDate unicode nested boxed bytes pairs sparse alike'.split(' ');
/** Pug works many of these out as it compiles, and writes some of the results down as JSON. */
const ODD_LITERALS = [
  ...['(0 / 0)', '(1 / 0)', '(-0)', '1e21', '0x1f', '(void 0)', 'NaN', '/a<b/g', '(1, "<")', '[...["p", "<q>"]]'],
  ...['"<a>".toUpperCase()', '"x y".split(" ")', '"abc".length', '["<"][0]', '({ ["k" + 1]: 1, _p: 1 })', '[, 1]'],
  ...['"\\u2028\\n\\\\"', `"it's"`, '"}]#{"', '"$&"', '"😀"', '[void 0, 0 / 0, null]', '({ 2: 1, 1: "<" })'],
];

/** JavaScript that never throws, whatever the variables hold. */
export function expression(r, depth = 2) {
  const leaf = () =>
    r.pick(...r.pick(VARIABLES, VARIABLES, LOCALS, LITERALS, LITERALS, MEMBERS, ODD_LOCALS, ODD_LITERALS));
  if (depth === 0 || r.chance(45)) return leaf();
  const inner = () => expression(r, depth - 1);
  return r.pick(
    () => `${inner()} + ${inner()}`,
    () => `"<" + ${inner()} + '/'`,
    () => `(${inner()} ${r.pick('&&', '||', '===', '<', '>', '*', '+', ',')} ${inner()})`,
    () => `(count - ${inner()})`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => `\`\${${inner()}}${r.pick('', '&', ' ')}\``,
    () => `[${r.some(0, 3, inner).join(', ')}]`,
    () => `[...[${inner()}], ${inner()}]`,
    () => object(r, ['on', '"b-c"', 'color', '"d e"'], inner),
    () => `${r.pick('shout', 'String', '!', 'typeof ', 'JSON.stringify')}(${inner()})`,
    () => `(${r.pick(...VARIABLES)} = ${leaf()})`,
    () => `[${inner()}].map(function (${r.pick(...VARIABLES)}) { return ${inner()} })`,
  );
}

function object(r, keys, value) {
  return `{ ${r.some(0, 3, () => `${r.pick(...keys)}: ${value()}`).join(', ')} }`;
}

export function collection(r) {
  const odd = () => r.pick('sparse', 'alike', 'bytes', 'pairs', 'count', 'when', 'Object.create(map)');
  return r.pick('list', 'none', 'map', 'rows', 'user.tags', '{}', '"ab"', odd, () => `[${expression(r, 1)}, 2]`);
}

/** All that may follow a tag's name or a mixin's arguments. */
export function attributes(r, inMixin) {
  // Pug finds the end of a value by parsing, and brackets keep the next name out of it.
  const separator = r.pick(', ', ', ', ', ', ',', ' ', '\n');
  const value = () => (separator.includes(',') ? expression(r) : `(${expression(r)})`);
  const names = new Set(r.some(0, 3, () => r.pick(...(r.chance(10) ? ODD_ATTRIBUTES : ATTRIBUTES))));
  const written = [...r.some(0, 1, () => 'class'), ...names, ...r.some(0, 1, () => 'class')].map((name) =>
    r.chance(10) ? name : `${name}${r.pick('=', '=', '=', '!=', ' = ')}${value()}`,
  );
  const spread = () =>
    inMixin && r.chance(60)
      ? 'attributes'
      : r.chance(15)
        ? r.pick('map', 'user', 'list', 'rows[1]')
        : object(r, ['class', 'style', 'id', 'title', 'checked'], () => expression(r, 1));
  return [
    r.pick('', '', '.k', '#i', '.k.l-m'),
    r.chance(55) ? `(${written.join(separator)})` : '',
    r.chance(4) ? `(lang=${expression(r, 1)})` : '',
    r.pick('', '', '', '.z'),
    ...(r.chance(inMixin ? 35 : 12) ? r.some(1, 2, () => `&attributes(${spread()})`) : []),
  ].join('');
}

export function text(r, depth = 1) {
  const piece = () =>
    r.pick(
      'some words',
      '<i>&amp;"',
      "it's \\ é",
      () => r.pick('\\#{no}', '\\!{no}', '\\#[no]', '`${a}` $&', '\u00a0😀\t]', '# [ ! {'),
      () => `#{${expression(r)}}`,
      () => `!{${expression(r)}}`,
      () => (depth > 0 ? `#[${r.pick('b', 'p', 'a.k')} ${text(r, 0)}]` : 'w'),
      () =>
        `#[${r.pick('br', `em= ${expression(r, 0)}`, ':upper up', `a(href=${expression(r, 0)}) to`, 'b #[i in]', '| piped', '= word')}]`,
    );
  return r.some(1, 3, piece).join(r.pick(' ', ''));
}
