/** Few names, so that declarations, parameters, loop variables and locals keep colliding. */
export const VARIABLES = ['a', 'b', 'c', 'word', 'count'];

const LOCALS = 'title quote empty zero yes no nothing missing when list none map money objectId'.split(' ');
const LITERALS = ['"x"', `'<&">'`, '""', '"a b"', '0', '7', '-1.5', 'true', 'false', 'null', 'undefined', '`t`'];
const MEMBERS = ['user.name', 'user.tags', 'rows[1].name', 'list.length', 'locals.word', 'Math.PI'];
const ATTRIBUTES = ['href', 'title', 'data-x', 'checked', 'aria-hidden', 'style', 'onclick', ':b', 'value'];

/** JavaScript that never throws, whatever the variables hold. */
export function expression(r, depth = 2) {
  const leaf = () => r.pick(...r.pick(VARIABLES, VARIABLES, LOCALS, LITERALS, LITERALS, MEMBERS));
  if (depth === 0 || r.chance(45)) return leaf();
  const inner = () => expression(r, depth - 1);
  return r.pick(
    () => `${inner()} + ${inner()}`,
    () => `"<" + ${inner()} + '/'`,
    () => `(${inner()} ${r.pick('&&', '||', '===', '<')} ${inner()})`,
    () => `(count - ${inner()})`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => `\`\${${inner()}}${r.pick('', '&', ' ')}\``,
    () => `[${r.some(0, 3, inner).join(', ')}]`,
    () => object(r, ['on', '"b-c"', 'color', '"d e"'], inner),
    () => `${r.pick('shout', 'String', '!', 'typeof ')}(${inner()})`,
    () => `(${r.pick(...VARIABLES)} = ${leaf()})`,
    () => `[${inner()}].map(function (${r.pick(...VARIABLES)}) { return ${inner()} })`,
  );
}

function object(r, keys, value) {
  return `{ ${r.some(0, 3, () => `${r.pick(...keys)}: ${value()}`).join(', ')} }`;
}

export function collection(r) {
  return r.pick('list', 'none', 'map', 'rows', 'user.tags', '{}', '"ab"', () => `[${expression(r, 1)}, 2]`);
}

/** All that may follow a tag's name or a mixin's arguments. */
export function attributes(r, inMixin) {
  const names = new Set(r.some(0, 3, () => r.pick(...ATTRIBUTES)));
  const written = [...r.some(0, 1, () => 'class'), ...names, ...r.some(0, 1, () => 'class')].map((name) =>
    r.chance(10) ? name : `${name}${r.pick('=', '=', '=', '!=')}${expression(r)}`,
  );
  const spread = () =>
    inMixin && r.chance(60)
      ? 'attributes'
      : object(r, ['class', 'style', 'id', 'title', 'checked'], () => expression(r, 1));
  return [
    r.pick('', '', '.k', '#i', '.k.l-m'),
    r.chance(55) ? `(${written.join(', ')})` : '',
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
      '\\#{no}',
      () => `#{${expression(r)}}`,
      () => `!{${expression(r)}}`,
      () => (depth > 0 ? `#[${r.pick('b', 'p', 'a.k')} ${text(r, 0)}]` : 'w'),
      () => `#[${r.pick('br', `em= ${expression(r, 0)}`, ':upper up')}]`,
    );
  return r.some(1, 3, piece).join(r.pick(' ', ''));
}
