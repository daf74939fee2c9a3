import type * as Acorn from 'acorn';
import type * as AcornWalk from 'acorn-walk';
import { lazy } from '../files/lazy.ts';

const acorn = lazy<typeof Acorn>('acorn');
const acornWalk = lazy<typeof AcornWalk>('acorn-walk');

// Each matches one character of a sequence that the HTML parser acts on. That character is never punctuation of a
// regular expression or of CSS, so its escape means the same in a string, a pattern, a name and a URL.
const STYLE_HAZARD = /(?<=<\/)s(?=tyle)/gi;
const SCRIPT_HAZARD = /(?<=<\/)s(?=cript)|(?<=<!-)-/gi;

const hex = (character: string): string => character.charCodeAt(0).toString(16);

/** The same CSS, safe inside `<style>`. Only its end tag means anything there: `<!--` does not. */
export function embedStyle(css: string): string {
  return css.replace(STYLE_HAZARD, (character) => `\\${hex(character)} `);
}

/** The same JavaScript, safe inside `<script>`. */
export function embedScript(js: string): string {
  if (js.search(SCRIPT_HAZARD) === -1) return js;
  const raw = js.includes('String.raw') ? rawTextOf(js) : [];
  return js.replace(SCRIPT_HAZARD, (character, offset: number) =>
    raw.some(({ start, end }) => start <= offset && offset < end) ? `\${"${character}"}` : `\\x${hex(character)}`,
  );
}

/** The text of `String.raw` templates, where an escape would be kept as it is written. */
function rawTextOf(js: string): Acorn.TemplateElement[] {
  const { parse } = acorn();
  let program: Acorn.Program;
  try {
    program = parse(js, { ecmaVersion: 'latest' });
  } catch {
    // Syntax newer than the parser must not stop the page, and escapes are safe there too.
    return [];
  }
  const found: Acorn.TemplateElement[] = [];
  acornWalk().simple(program, {
    TaggedTemplateExpression({ tag, quasi }) {
      if (js.slice(tag.start, tag.end) === 'String.raw') found.push(...quasi.quasis);
    },
  });
  return found;
}
