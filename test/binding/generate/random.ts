/** Choices that depend on nothing but the seed. */
export function randomOf(seed: number) {
  let count = 0;
  const next = () => {
    let bits = Math.imul(seed + 1, 0x9e3779b1) + Math.imul(++count, 0x7feb352d);
    for (const factor of [0x85ebca6b, 0xc2b2ae35]) bits = Math.imul(bits ^ (bits >>> 15), factor);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (options) => options[below(options.length)];
  return {
    below,
    pick,
    chance: (odds) => next() < odds,
    /** Runs one of the functions. Anything falsy among them is passed over. */
    one: (...makers) => pick(makers.filter(Boolean))(),
    some: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index)),
  };
}
