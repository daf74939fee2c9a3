import { type AnyNode, type Expression, type Options, Parser, type Program, tokTypes } from 'acorn';

const OPTIONS: Options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true };

/** Acorn's own methods, which its types leave out. */
interface ParserInternals {
  type: unknown;
  pos: number;
  nextToken(): void;
  parseExpression(): Expression;
  unexpected(): never;
  raise(position: number, message: string): never;
  skipLineComment(): void;
}

const ExpressionParser = class extends (Parser as unknown as new (options: Options, input: string) => ParserInternals) {
  // Pug ends an attribute where its value parses, so a comment here would swallow the next attribute.
  override skipLineComment(): void {
    this.raise(this.pos, 'Line comments not allowed in an expression');
  }
};

/** Throws acorn's SyntaxError unless all of `code` is one expression. */
export function parseExpression(code: string): Expression {
  const parser = new ExpressionParser(OPTIONS, code);
  parser.nextToken();
  const expression = parser.parseExpression();
  if (parser.type !== tokTypes.eof) parser.unexpected();
  return expression;
}

export function tryExpression(code: string): Expression | undefined {
  return unlessMalformed(() => parseExpression(code));
}

/** The parts of `a, b` written without brackets. Pug pastes such code into its own, where the comma means more. */
export function bareList(code: string): Expression[] | undefined {
  const tree = code.includes(',') ? tryExpression(code) : undefined;
  const isBare = tree?.type === 'SequenceExpression' && code.slice(0, tree.start).trim() === '';
  return isBare ? tree.expressions : undefined;
}

export function parseProgram(code: string): Program {
  return Parser.parse(code, OPTIONS);
}

export function tryProgram(code: string): Program | undefined {
  return unlessMalformed(() => parseProgram(code));
}

function unlessMalformed<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}

/** How many more brackets a piece of code opens than it closes. */
export function bracketBalance(code: string): number {
  const { braceL, dollarBraceL, parenL, bracketL, braceR, parenR, bracketR } = tokTypes;
  let balance = 0;
  unlessMalformed(() => {
    for (const { type } of Parser.tokenizer(code, OPTIONS)) {
      if (type === braceL || type === dollarBraceL || type === parenL || type === bracketL) balance++;
      if (type === braceR || type === parenR || type === bracketR) balance--;
    }
  });
  return balance;
}

/** The brackets that close what a piece of code leaves open: `})` for `list.forEach((item) => {`. */
export function closingBrackets(code: string): string {
  const { braceL, dollarBraceL, parenL, bracketL, braceR, parenR, bracketR } = tokTypes;
  const closing: string[] = [];
  unlessMalformed(() => {
    for (const { type } of Parser.tokenizer(code, OPTIONS)) {
      if (type === braceL || type === dollarBraceL) closing.unshift('}');
      else if (type === parenL || type === bracketL) closing.unshift(type === parenL ? ')' : ']');
      else if (type === braceR || type === parenR || type === bracketR) closing.shift();
    }
  });
  return closing.join('');
}

/** Where the test starts in a piece of code such as `} else if (test) {`. */
export function elseIfTestStart(code: string): number | undefined {
  return unlessMalformed(() => {
    let afterElse = false;
    const tokens = Parser.tokenizer(code, OPTIONS);
    for (const { type } of tokens) {
      if (afterElse && type === tokTypes._if) {
        const bracket = tokens.getToken();
        return bracket.type === tokTypes.parenL ? bracket.end : undefined;
      }
      afterElse = type === tokTypes._else;
    }
    return undefined;
  });
}

/** The name in `a.name`, `a['name']` or `{ name: … }`; undefined where it is computed. */
export function staticKey(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'TemplateLiteral' && key.expressions.length === 0
    ? (key.quasis[0]?.value.cooked ?? '')
    : undefined;
}

/** A key for an object literal. Written plainly, `__proto__` would set the prototype. */
export function propertyKey(name: string): string {
  return name === '__proto__' ? '["__proto__"]' : JSON.stringify(name);
}

/** JavaScript that makes a fresh copy of plain data. */
export function toLiteral(value: unknown): string {
  if (value instanceof Date) return `new v$global.Date(${value.getTime()})`;
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(',')}]`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const members = Object.entries(value).map(([name, member]) => `${propertyKey(name)}:${toLiteral(member)}`);
  return `{${members.join(',')}}`;
}

/** Whether it can follow a dot. */
export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}
