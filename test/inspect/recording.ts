export const OBJECTS = ['a', 'b', 'c'];
export const LISTS = ['xs', 'ys'];
export const TEXTS = ['s', 't'];
export const ROOTS = Array.from({ length: 20 }, (_, index) => `local${index}`);

const FIELDS = [...OBJECTS, ...LISTS, ...TEXTS, 'on'];
/** Lists are empty past this many steps, so that recursion through them ends. */
const DEEPEST_LIST = 4;

/** Locals in which every object has every field, without end, and the paths that have been read from them. */
export function recordingLocals(flip) {
  const read = new Set<string>();

  function object(path) {
    const fields = Object.fromEntries(FIELDS.map((name) => [name, undefined]));
    return new Proxy(fields, {
      get(_target, name) {
        if (!FIELDS.includes(name)) return fields[name];
        read.add(`${path}.${name}`);
        fields[name] ??= field(name, `${path}.${name}`);
        return fields[name];
      },
    });
  }

  function field(name, path) {
    if (OBJECTS.includes(name)) return object(path);
    if (TEXTS.includes(name)) return path;
    if (name === 'on') return [...path].reduce((sum, letter) => sum + letter.charCodeAt(0), flip) % 2 === 0;
    const items = path.split('.').length > DEEPEST_LIST ? [] : [object(`${path}[]`), object(`${path}[]`)];
    return new Proxy(items, {
      get(_target, key) {
        if (key === '0' || key === '1') read.add(`${path}[]`);
        return items[key];
      },
    });
  }

  const helpers = { peek: (value) => value.b.s + value.xs[0]?.t, same: (value) => value, run: (make) => make() };
  return { locals: { ...Object.fromEntries(ROOTS.map((name) => [name, object(name)])), ...helpers }, read };
}

/** Whether `reads` lists this path, one that leads through it, or one above it with a star. */
export function covers(reads, path) {
  const isBelow = (inner, outer) => inner === outer || inner.startsWith(`${outer}.`) || inner.startsWith(`${outer}[`);
  return reads.some((listed) => isBelow(listed, path) || (listed.endsWith('.*') && isBelow(path, listed.slice(0, -2))));
}
