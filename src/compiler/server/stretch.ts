/** Each choice doubles the texts of a stretch, so these bound the size of the code. */
const MOST_CHOICES = 2;
const LONGEST_REPEATED = 160;

/** One of two texts. `test` is code. */
export interface TextChoice {
  readonly test: string;
  readonly yes: string;
  readonly no: string;
}

/**
 * The markup between two values. A render's time goes into joining strings, so a choice between texts takes in the
 * markup around it: `"<a" + (x ? " b" : "") + ">"` is written `x ? "<a b>" : "<a>"`.
 */
export class Stretch {
  readonly #tests: string[] = [];
  /** One for each outcome of the tests, which are the digits of its index in binary. */
  #texts = [''];

  get isEmpty(): boolean {
    return this.#tests.length === 0 && this.#texts[0] === '';
  }

  /** Its text, if it has only one and that is short; otherwise nothing. */
  get repeatable(): string {
    const [text = '', other] = this.#texts;
    return other === undefined && text.length <= LONGEST_REPEATED ? text : '';
  }

  hasRoomFor(part: string | TextChoice): boolean {
    const length = Math.max(...this.#texts.map((text) => text.length));
    if (typeof part !== 'string') return this.#tests.length < MOST_CHOICES && length <= LONGEST_REPEATED;
    return this.#tests.length === 0 || length + part.length <= LONGEST_REPEATED;
  }

  add(part: string | TextChoice): void {
    if (typeof part === 'string') {
      this.#texts = this.#texts.map((text) => text + part);
    } else {
      this.#tests.push(part.test);
      this.#texts = this.#texts.flatMap((text) => [text + part.no, text + part.yes]);
    }
  }

  /** Runs each test once, in order, and gives the text. */
  get code(): string {
    const tests = this.#tests;
    const [none, ...others] = this.#texts.map((text) => JSON.stringify(text));
    if (tests.length === 0) return `${none}`;
    if (tests.length === 1) return `(${tests[0]} ? ${others[0]} : ${none})`;
    const outcome = tests.map((test, index) => `(${test} ? ${2 ** (tests.length - 1 - index)} : 0)`).join(' + ');
    const cases = others.map((text, index) => `v$outcome === ${index + 1} ? ${text} : `).join('');
    return `(v$outcome = ${outcome}, ${cases}${none})`;
  }
}
