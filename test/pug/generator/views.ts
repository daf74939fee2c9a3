import { attributes, collection, expression, text, VARIABLES } from './expressions.ts';
import { Random } from './random.ts';

const TAGS = ['div', 'p', 'ul', 'a', 'span', 'b', 'pre', 'textarea', 'html', 'head', 'script', 'x-y', 'slot', 'm'];
const ODD_TAGS = ['svg:rect', 'DIV', 'Pre', 'template', 'title', 'style', 'code', 'table', 'a_1'];
const DOCTYPES = 'html html html HTML xml strict transitional frameset 1.1 basic mobile plist 5 custom'.split(' ');
const BLOCKS = ['one', 'two', 'three'];

const FILTERS = {
  upper: (text) => text.toUpperCase(),
  wrap: (text, { tag = 'q', n }) => `<${tag}>${text}\n${n}</${tag}>`,
};

const indent = (lines) => lines.map((line) => `  ${line}`);

/** The files of one random view, with the options to compile it under. `wrapper` is a tag to set around parts. */
export function generateView(seed, wrapper) {
  const r = new Random(seed);
  const files = new Grammar(r, wrapper).files();
  return {
    files,
    options: {
      pretty: r.pick(false, false, true, true, '\t'),
      doctype: r.chance(15) ? r.pick(...DOCTYPES) : undefined,
      globals: r.chance(5) ? ['Math', 'String'] : undefined,
      filterOptions: r.chance(20) ? { wrap: { tag: 's' } } : undefined,
      filters: FILTERS,
    },
  };
}

/** Each rule gives lines. `at` says where they stand: how much deeper they may go, and within what. */
class Grammar {
  #r;
  #wrapper;
  #files = {};
  /** A mixin calls only earlier ones, so that every view ends. */
  #mixins = [];
  #names = 0;
  /** Most views are shallow, which makes them quick to compare and easy to read when they differ. */
  #depth;
  /** With no mixins and no code around markup. Only in such a view is markup moved across branches and loops. */
  #isPlain;

  constructor(r, wrapper) {
    this.#r = r;
    this.#wrapper = wrapper;
    this.#isPlain = r.chance(25);
    this.#depth = wrapper || this.#isPlain ? 3 : r.pick(1, 1, 1, 2, 2, 3);
  }

  files() {
    const r = this.#r;
    const doctype = r.chance(60) ? [`doctype ${r.pick('', ...DOCTYPES)}`] : [];
    const mixins = r.some(0, this.#isPlain ? 0 : this.#depth, () => this.#mixin()).flat();
    const top = r.chance(50) ? [...doctype, ...mixins] : [...mixins, ...doctype];
    const at = { depth: this.#depth };
    if (r.chance(75)) return this.#write('index.pug', [...top, ...this.#body(at, 5)]);

    const blocks = BLOCKS.flatMap((name) => {
      const block = [`block ${name}`, ...(r.chance(60) ? this.#nested({ depth: 1 }) : [])];
      if (r.chance(15))
        block.push(`  block ${r.pick(...BLOCKS.filter((other) => other > name), 'inner')}`, '    | within');
      return [
        ...this.#body({ depth: Math.min(1, this.#depth - 1) }, 2),
        ...(r.chance(50) ? block : [r.pick('div', 'b', 'if yes'), ...indent(block)]),
      ];
    });
    this.#write('layout.pug', [...top, ...blocks]);
    const child = (parent) => [
      `${r.pick('extends', 'extends', 'extend')} ${parent}`,
      ...(r.chance(20) ? this.#mixin() : []),
      ...(r.chance(10) ? [r.pick('//- unseen', '')] : []),
      ...r
        .some(0, 3, () => [
          `${r.pick('block', 'block', 'append', 'prepend', 'block append', 'block prepend')} ${r.pick(...BLOCKS)}`,
          ...this.#nested(at),
        ])
        .flat(),
    ];
    const hasMiddle = r.chance(30);
    if (hasMiddle) this.#write('middle.pug', child('layout'));
    return this.#write('index.pug', child(hasMiddle ? 'middle' : '/layout'));
  }

  #write(name, lines) {
    const r = this.#r;
    const unit = r.chance(15) ? r.pick('\t', '    ') : '  ';
    const saved = lines.map((line) => line.replace(/^(?: {2})+/, (spaces) => unit.repeat(spaces.length / 2)));
    this.#files[name] = (r.chance(3) ? '\ufeff' : '') + saved.join(r.chance(10) ? '\r\n' : '\n') + r.pick('', '\n');
    return this.#files;
  }

  #body(at, most = 3) {
    return this.#r.some(1, most, () => this.#node(at)).flat();
  }

  #nested(at, changes = {}) {
    return indent(this.#body({ ...at, ...changes, depth: at.depth - 1 }));
  }

  #node(at) {
    const leaves = [() => this.#leaf(at), () => this.#text(), () => (this.#isPlain ? this.#leaf(at) : this.#code(at))];
    if (at.depth <= 0) return this.#r.pick(...leaves);
    if (this.#wrapper && this.#r.chance(25)) {
      // Children that are only code would run ahead of a module, and so differ from a mixin's.
      return [this.#wrapper, '  hr', ...this.#nested(at, { inLoop: false, inFunction: true })];
    }
    const tag = () => this.#tag(at);
    if (this.#isPlain) {
      const [branch, each] = [() => this.#branch(at), () => this.#each(at)];
      return this.#r.pick(...leaves, tag, tag, branch, branch, each, each);
    }
    const call = () => this.#call(at);
    const others = [() => this.#branch(at), () => this.#loop(at), () => this.#split(at), () => this.#include(at)];
    return this.#r.pick(...leaves, tag, tag, tag, call, call, ...others);
  }

  #tagName() {
    const r = this.#r;
    return r.pick(...TAGS, '#{"h" + 1}', '#{user.address.city}', '.bare', () => r.pick(...ODD_TAGS));
  }

  #opening(at, name = this.#tagName()) {
    // `m.name` would be a module.
    return name === 'm' ? name : name + attributes(this.#r, at.inMixin);
  }

  #leaf(at) {
    const r = this.#r;
    if (at.inMixin && !at.included && r.chance(35)) return r.pick(['block'], ['if block', '  block']);
    return r.pick(
      () => [`${this.#opening(at)} ${text(r)}`],
      () => [`${this.#opening(at)}${r.pick('=', '!=')} ${expression(r)}`],
      () => [this.#opening(at, r.pick('img', 'input', 'br', 'link', 'meta', 'wbr', 'IMG', 'div'))],
      () => [`${this.#opening(at, r.pick('img', 'x'))}/`],
      () => [`${this.#opening(at)}.`, ...this.#lines()],
    );
  }

  #lines() {
    const r = this.#r;
    return indent([text(r), ...r.some(0, 2, () => (r.chance(15) ? '' : r.pick('', '  ') + text(r)))]);
  }

  #text() {
    const r = this.#r;
    return r.pick(
      () => r.some(1, 3, () => r.pick('|', `| ${text(r)}`, `| ${text(r)} `)),
      () => [`${r.pick('=', '!=')} ${expression(r)}`],
      () => r.some(1, 2, () => `<${r.pick('hr', '/head', 'i', '!-- c --')}>${r.pick('', text(r))}`),
      () => [r.pick('// note', '//- unseen'), ...(r.chance(40) ? indent(['more', '  #{word}']) : [])],
      () => [`${r.pick('', 'p: ')}${this.#filter()}`, ...indent(['some #{word}', '  lines'])],
      () =>
        r.pick(
          () => [`${this.#filter()} on its line`],
          () => ['.', ...this.#lines()],
          () => [`<div>${text(r)}`, ...indent([r.pick('<p>', 'p tag', '| piped')]), '</div>'],
          () => [`#{${expression(r, 0)}} text`],
          () => ['//[if IE]>', '  <p>old</p>', '', '  -->'],
          // A module's output follows the view's first doctype alone.
          () => [this.#wrapper ? 'hr' : `doctype ${r.pick('', ...DOCTYPES)}`],
          ['| before', '', '| after'],
        ),
    );
  }

  #filter() {
    return this.#r.pick(':upper', ':upper:upper', ':wrap', ':wrap(tag="em" n=1 + 2)', ':upper:wrap(n)');
  }

  #code(at) {
    const r = this.#r;
    const name = r.pick(...VARIABLES);
    const own = `own${this.#names++}`;
    if (at.inLoop && r.chance(25)) return [`- if (${expression(r, 1)}) ${r.pick('break', 'continue')}`];
    if (at.inFunction && r.chance(10)) return [`- if (${expression(r, 1)}) return`];
    return r.pick(
      () => [`- var ${name} = ${expression(r)}`, `= ${name}`],
      () => [`- ${name} = ${expression(r)}${r.pick('', ';', ' // set')}`],
      () => [`- var ${name}`],
      () => [`- ${r.pick('let', 'const')} ${own} = ${expression(r)}`, `i= ${own}`],
      () => ['if yes', `  - let ${name} = ${r.pick('1', 'title')}`, `  i= ${name}`],
      () => ['-', `  function ${own}(${name}) {`, `    return ${expression(r)}`, '  }', `  ${name} = ${own}(1)`],
      () => [`- ${name} = pug_html.length`],
      () =>
        r.pick(
          () => [`- var { ${name} = 1, list: [${own}] } = locals`, `i= ${own} + ${name}`],
          () => [`- locals.${name} = ${expression(r, 1)}`, `= ${name}`],
          () => [`- class ${own} { static ${name}() { return ${expression(r, 1)} } }`, `= ${own}.${name}()`],
          () => [`- /* ${name} { */ ${name} += "}"`],
          () => [`i= ${own}()`, `- function ${own}() { return ${expression(r, 1)} }`],
          () => [`i: - ${name} = typeof ${own}`],
          () => [`- pug_html += pug.escape(${expression(r, 1)})`],
        ),
    );
  }

  #tag(at) {
    const expansion = this.#r.chance(15) ? `: ${this.#opening(at)}` : '';
    return [this.#opening(at) + expansion + this.#r.pick('', '', '', ' lead', '= word'), ...this.#nested(at)];
  }

  #branch(at) {
    const r = this.#r;
    const branch = (line) => [line, ...this.#nested(at)];
    if (r.chance(25)) {
      const when = (line) =>
        r.chance(35)
          ? r.pick([line], [line], [`${line}: b short`], [line, this.#isPlain ? '  hr' : '  - break'])
          : branch(line);
      const whens = r.some(1, 3, () => when(`when ${r.pick('3', '"plain"', '"a:b"', 'undefined', 'a')}`)).flat();
      return [
        `case ${r.pick(...VARIABLES)}`,
        ...indent([...whens, ...(r.chance(60) ? r.pick(['default: hr'], () => branch('default')) : [])]),
      ];
    }
    const dash = this.#isPlain ? '' : r.pick('', '', '- ');
    return [
      ...branch(`${dash ? '- if' : r.pick('if', 'unless')} (${expression(r)})`),
      ...(r.chance(30) ? branch(`${dash}else if (${expression(r)})`) : []),
      ...(r.chance(50) ? branch(`${dash}else`) : []),
    ];
  }

  #each(at) {
    const r = this.#r;
    const item = r.pick(...VARIABLES);
    // A key that the body can change could loop for ever.
    const key = r.chance(50) ? `own${this.#names++}` : undefined;
    const shown = indent([`u= ${key ?? item}`]);
    const body = this.#nested(at, { inLoop: true, inFunction: true });
    return [
      `${r.pick('each', 'for')} ${item}${key ? `, ${key}` : ''} in ${collection(r)}`,
      ...r.pick([...shown, ...body], [...body, ...shown], body),
      ...(r.chance(30) ? ['else', ...this.#nested(at, { inLoop: false, inFunction: true })] : []),
    ];
  }

  #loop(at) {
    const r = this.#r;
    const own = `own${this.#names++}`;
    const item = r.pick(...VARIABLES);
    const each = () => this.#each(at);
    const head = () =>
      r.pick(
        [`each ${own} of list`, `  = ${own}`],
        [`each [${own}, ${own}b] of pairs`, `  = ${own} + ${own}b`],
        [`- var ${own} = 0`, `- while (${own}++ < 2)`],
        [`- var ${own} = 0`, `while ${own}++ < 2`],
        [`- for (${r.pick('var ', '')}${item} in map)`],
        [`- for (let ${own} = 0; ${own} < 2; ${own}++)`],
      );
    return r.pick(each, each, () => [...head(), ...this.#nested(at, { inLoop: true })]);
  }

  /** Statements whose braces stand on lines of their own, with the markup beside them or under them. */
  #split(at) {
    const r = this.#r;
    const inner = (changes) => {
      const lines = this.#body({ ...at, ...changes, depth: at.depth - 1 });
      return r.chance(50) ? indent(lines) : lines;
    };
    const item = r.pick(...VARIABLES);
    const asFunction = { inLoop: false, inFunction: true };
    return r.pick(
      () => [`- if (${expression(r)}) {`, ...inner(), '- } else {', ...inner(), '- }'],
      () => [`- for (var ${item} of list) {`, ...inner({ inLoop: true }), '- }'],
      () => [`- list.forEach(${r.pick(`function (${item})`, `${item} =>`)} {`, ...inner(asFunction), '- })'],
      () =>
        r.pick(
          () => ['- do {', ...inner({ inLoop: true }), '- } while (no)'],
          () => ['- {', ...inner(), '- }'],
          () => ['- ;(function () {', ...inner(asFunction), '- })()'],
          () => ['- try {', ...inner(), '- } finally {', '| last', '- }'],
          () => [`- switch (count) { case ${r.pick(3, 4)}:`, ...inner({ inLoop: false }), '- default:', 'hr', '- }'],
        ),
      () => ['- try {', ...inner(), 'p a #{missing.x}', `- } catch (${item}) {`, `= ${item}.name`, '- }'],
    );
  }

  #mixin() {
    const r = this.#r;
    const name = `mix-${this.#mixins.length}`;
    const parameters = r.pick('', '()', '(a)', '(a, word)', '(b = count, c)', '(c, ...b)');
    const lines = [
      `mixin ${name}${parameters}`,
      ...this.#nested({ depth: this.#depth, inMixin: true, inFunction: true }),
    ];
    this.#mixins.push(name);
    return r.chance(25) ? [`include ${this.#part(lines)}`] : lines;
  }

  #call(at) {
    const r = this.#r;
    if (this.#mixins.length === 0) return this.#tag(at);
    const name = r.pick(...this.#mixins);
    const call = `+${r.chance(5) ? `#{"${name}"}` : name}(${r.some(0, 3, () => expression(r)).join(', ')})`;
    const line = call + attributes(r, at.inMixin);
    if (r.chance(15)) return [r.pick(`+${name}`, `+ ${name}.k`, `${line}= word`, `${line}: b in`, `p #[${call} in]`)];
    return r.pick([line], [`${line} ${text(r)}`], () => [
      line,
      ...this.#nested(at, { inLoop: false, inFunction: true }),
    ]);
  }

  #part(lines, extension = 'pug') {
    const name = `${this.#r.pick('', '', 'parts/')}part${this.#names++}`;
    this.#write(`${name}.${extension}`, lines);
    return `/${name}${extension === 'pug' && this.#r.chance(50) ? '' : `.${extension}`}`;
  }

  #include(at) {
    const r = this.#r;
    const inner = { ...at, depth: at.depth - 1, included: true };
    return r.pick(
      () => [`include ${this.#part(this.#body(inner))}`],
      () => [
        `include${r.pick('', () => this.#filter())} ${this.#part(
          r.some(0, 2, () => text(r)),
          'html',
        )}`,
      ],
      () => {
        const layout = this.#part(['b', '  block own', '    | default']);
        return [`include ${this.#part([`extends ${layout}`, `${r.pick('block', 'append')} own`, '  i child'])}`];
      },
      () => [`include ${this.#part([...this.#body(inner), 'div', '  yield'])}`, ...this.#nested(at)],
    );
  }
}
