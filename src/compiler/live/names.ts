const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** What means the same on the server and in the browser. */
export const COMMON_GLOBALS = words(`
  undefined NaN Infinity Math JSON Date Intl Number String Boolean BigInt Symbol Object Array Map Set WeakMap WeakSet
  RegExp Promise Reflect Error TypeError RangeError URL URLSearchParams parseInt parseFloat isNaN isFinite
  encodeURI encodeURIComponent decodeURI decodeURIComponent structuredClone atob btoa`);

/** In a handler these are the browser's, whatever the locals hold. Any other name is a local's if there is one. */
export const BROWSER_GLOBALS = words(`
  window globalThis document navigator location history console fetch crypto performance localStorage sessionStorage
  alert confirm prompt setTimeout clearTimeout setInterval clearInterval requestAnimationFrame queueMicrotask
  FormData Event CustomEvent Vengeance`);

/** What a handler is given. */
export const HANDLER_NAMES = words('event $el $refs $emit');

/** The methods that change a list in place. */
export const MUTATORS = words('push pop shift unshift splice sort reverse fill copyWithin');

/** The methods that change a Date in place. */
export const DATE_SETTERS: ReadonlySet<string> = new Set(
  Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set')),
);

const BUILT_IN = [Array, String, Number, Boolean, Date, Object, RegExp].map(({ prototype }) => prototype);

/** Whether data that has been sent still has a method of this name. */
export function isBuiltInMethod(name: string): boolean {
  return BUILT_IN.some((prototype) => name in prototype);
}
