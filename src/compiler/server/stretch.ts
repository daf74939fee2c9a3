/** Each choice multiplies the texts of a stretch, so these bound the size of the code. */
const MOST_OUTCOMES = 6;
const LONGEST_REPEATED = 160;

/** One of two texts. `test` is code. */
export interface TextChoice {
  readonly test: string;
  readonly yes: string;
  readonly no: string;
  /** Whether `test` only reads a variable of ours, so that it may run later, or twice. */
  readonly isSettled?: boolean;
}

/** One of a few texts. `index` is code. For any other text it gives `texts.length`, and puts the text in `v$other`. */
export interface TextSwitch {
  readonly index: string;
  readonly texts: readonly string[];
}

export type StretchPart = { readonly text: string } | TextChoice | TextSwitch;

/** One way that a stretch can come out: a single text, or two with `v$other` between them. */
type Outcome = readonly string[];

/**
 * The markup between two values. A render's time goes into joining strings, so a choice between texts takes in the
 * markup around it: `"<a" + (x ? " b" : "") + ">"` is written `x ? "<a b>" : "<a>"`.
 */
export class Stretch {
  readonly parts: StretchPart[] = [];
  #outcomes = 1;
  #longest = 0;

  /** Whether it is short enough to be written twice, and the same when it is written later. */
  get isMovable(): boolean {
    return this.#longest <= LONGEST_REPEATED && this.parts.every((part) => 'text' in part || isSettled(part));
  }

  hasRoomFor(part: StretchPart): boolean {
    if ('text' in part) return this.#outcomes === 1 || this.#longest + part.text.length <= LONGEST_REPEATED;
    if ('index' in part && this.parts.some((held) => 'index' in held)) return false;
    return this.#outcomes * outcomesOf(part).length <= MOST_OUTCOMES && this.#longest <= LONGEST_REPEATED;
  }

  add(part: StretchPart): void {
    if ('text' in part) {
      this.#addText(part.text);
      return;
    }
    const outcomes = outcomesOf(part);
    this.#outcomes *= outcomes.length;
    this.#longest += Math.max(...outcomes.map(([text = '']) => text.length));
    this.parts.push(part);
  }

  #addText(text: string): void {
    const last = this.parts.at(-1);
    this.#longest += text.length;
    if (last && 'text' in last) this.parts[this.parts.length - 1] = { text: last.text + text };
    else if (text !== '') this.parts.push({ text });
  }

  /** An expression that runs each test once, in order, and gives the text. */
  get code(): string {
    let outcomes: Outcome[] = [['']];
    for (const part of this.parts)
      outcomes = outcomes.flatMap((held) => outcomesOf(part).map((next) => join(held, next)));
    const [first, ...others] = outcomes.map((texts) => texts.map((text) => JSON.stringify(text)).join(' + v$other + '));
    const forks = this.parts.filter((part) => 'test' in part || 'index' in part);
    const [fork] = forks;
    if (!fork) return `${first}`;
    if (forks.length === 1 && 'test' in fork) return `(${fork.test} ? ${others[0]} : ${first})`;

    // The answers are the digits of an outcome's index.
    const index = forks.reduce((digits, part) => {
      const digit = 'test' in part ? `(${part.test} ? 1 : 0)` : `(${part.index})`;
      return digits ? `(${digits}) * ${outcomesOf(part).length} + ${digit}` : digit;
    }, '');
    const cases = others.map((text, before) => `v$outcome === ${before + 1} ? ${text} : `).join('');
    return `(v$outcome = ${index}, ${cases}${first})`;
  }
}

function isSettled(part: TextChoice | TextSwitch): boolean {
  return 'test' in part && !!part.isSettled;
}

function outcomesOf(part: StretchPart): Outcome[] {
  if ('text' in part) return [[part.text]];
  return 'test' in part ? [[part.no], [part.yes]] : [...part.texts.map((text) => [text]), ['', '']];
}

function join(before: Outcome, [next, ...rest]: Outcome): Outcome {
  return [...before.slice(0, -1), `${before.at(-1)}${next}`, ...rest];
}
