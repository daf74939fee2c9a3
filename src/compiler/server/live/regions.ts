import { CLOSE, marker, PART } from '../../../html/state-format.ts';
import type { BranchesSite, DeclarationStep, ListSite, LiveSite } from '../../live/site.ts';
import type { Body, Each, EachOf, Statement } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { TEMPORARIES } from '../output.ts';
import { siteArguments, WRITER, writeMarker } from './writing.ts';

/** A branch or a row of a region. `declare` is the statement that gives a row its variables. */
interface RegionBody {
  readonly which: number;
  readonly body: Body;
  readonly parameters?: string;
  readonly declare?: Statement;
}

/** A body as a function that gives its HTML: once for its prototype, and again wherever it is shown. */
function bodyFunction({ which, body, parameters = '', declare }: RegionBody, e: Emitter): string {
  const part = marker(PART, which);
  return e.capture(() => {
    e.out.code(`(${parameters}) => {`);
    if (e.mayDefer && !e.mode.pretty) {
      e.out.declare();
      e.out.code(`var ${TEMPORARIES};`);
      e.body(declare && [declare]);
      e.out.text(part);
      e.body(body);
      e.out.code(`return ${e.out.current}; }`);
      return;
    }
    // Mixins write to the template's own output, so it is borrowed, and given back whatever happens.
    const held = e.freshName('held');
    e.out.divert(held);
    e.out.code(`${e.mode.pretty ? 'const v$indents = pug_indent.length;' : ''} try {`);
    e.body(declare && [declare]);
    e.body(body);
    e.out.code(`return ${JSON.stringify(part)} + ${e.out.current};`);
    e.out.code(`} finally { ${e.mode.pretty ? 'pug_indent.length = v$indents;' : ''}`);
    e.out.resume(held);
    e.out.code('} }');
  });
}

export function liveBranches(site: LiveSite<BranchesSite>, e: Emitter): void {
  const bodies = site.bodies.map((body, which) => bodyFunction({ which, body }, e));
  const tests = site.tests.map(({ test, opens }) => {
    const code = test && e.expression(test.parsed.source);
    if (site.subject) return `${code ? `case ${code}` : 'default'}: return ${opens};`;
    return `${code ? `if ${code} ` : ''}return ${opens};`;
  });
  const choice = site.subject
    ? `switch ${e.expression(site.subject.parsed.source)} { ${tests.join(' ')} }`
    : tests.join(' ');
  e.out.value(`${WRITER}.branches(${siteArguments(site, e)}, [${bodies}], () => { ${choice} return -1; })`);
  e.out.text(marker(CLOSE));
}

export function liveList(node: Each | EachOf, site: LiveSite<ListSite>, e: Emitter): void {
  const { item, list, body } = node;
  const index = node.kind === 'each' && site.index ? `, ${node.key?.code}` : '';
  const variables = variablesOf([...site.item.variables.keys()], item.code, 'v$item');
  const declare: Statement = {
    kind: 'statement',
    code: `let ${variables}`,
    at: item.at,
    complete: true,
    inline: false,
  };
  const otherwise = node.kind === 'each' && node.otherwise ? [bodyFunction({ which: 1, body: node.otherwise }, e)] : [];
  const { inRow } = e;
  e.inRow = true;
  const bodies = [bodyFunction({ which: 0, body, parameters: `v$item${index}`, declare }, e), ...otherwise];
  e.inRow = inRow;
  e.out.value(`${WRITER}.list(${siteArguments(site, e)}, [${bodies}], () => ${e.expression(list)})`);
  e.out.text(marker(CLOSE));
}

/** A declarator for live variables, which a prototype leaves undefined. */
function variablesOf(names: readonly string[], pattern: string, value: string): string {
  if (names[0] === pattern) return `${pattern} = ${WRITER}.isBlank ? void 0 : ${value}`;
  return `[${names}] = ${WRITER}.isBlank ? [] : ((${pattern}) => [${names}])(${value})`;
}

export function declarations(steps: readonly DeclarationStep[], e: Emitter): void {
  for (const step of steps) {
    if ('code' in step) {
      e.out.code(`${e.reach(step.code.at)}; ${e.userCode(step.code.code)}\n;`);
      continue;
    }
    const { declared, value, truthiness } = step.site;
    const pattern = declared.pattern.parsed;
    const { start, end } = Object(pattern.root).params[0];
    e.out.code(`const [${truthiness}marker, ${truthiness}] = ${WRITER}.derive(${siteArguments(step.site, e)});`);
    e.out.code(
      `const ${variablesOf([...declared.variables.keys()], pattern.source.code.slice(start, end), e.expression(value.parsed.source))};`,
    );
    writeMarker(`${truthiness}marker`, e);
  }
}
