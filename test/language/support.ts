import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { LanguageService } from '../../src/language/service.ts';
import { md, project } from '../support/project.ts';

export const CARD = `# Card\n\nA box with a **title**.\n\n${md({
  Attributes: [
    'title: { type: string, description: The heading. }',
    'size: { enum: [small, large], default: small }',
    'flat?: boolean',
    'order?: shop.Order',
    'user?:',
    '  properties:',
    '    name: string',
  ].join('\n'),
  Defaults: '{ "open": false }',
  Template: [
    'article',
    '  h2= $.title',
    '  slot(count=1)',
    '  if $slots.footer',
    '    slot(name="footer" total=2)',
  ].join('\n'),
})}`;

export const SHOP = {
  'modules/ui/card.md': CARD,
  'modules/ui/badge.md': md({ Template: 'b= $.label' }),
  'modules/ui/README.md': '# Our modules\n\n## Examples\n```pug\nm.ui.nope\n```\n',
  'modules/shop/Order.md': `An order.\n\n${md({ Model: 'id: integer\nlines: shop.Line[]' })}`,
  'modules/shop/Line.md': md({ Model: 'sku: { type: string, description: As on the shelf. }\nprice: number' }),
};

/** Takes `‸` out of a text, and gives where it stood. */
export function marked(text) {
  const above = text
    .slice(0, text.indexOf('‸'))
    .replace('\uFEFF', '')
    .split(/\r\n?|\n/);
  return { text: text.replace('‸', ''), caret: { line: above.length, column: above.at(-1).length + 1 } };
}

/** A service for a temporary project. Files go by their paths from its folder. */
export function serviceFor(files, options = {}) {
  const made = project(files);
  const modules = (options.modules ?? ['modules']).map(made.at);
  const engine = new Engine(
    { ...options, dev: true, revalidate: Infinity, views: made.at('views'), modules, cacheDir: false },
    () => {},
  );
  const service = new LanguageService(engine, made.root);
  onTestFinished(() => engine.close());
  const drafts = new Map();
  /** Gives the arguments for a question about the place of `‸`. */
  const type = (name, written) => {
    const { text, caret } = marked(written);
    engine.setDrafts(new Map(drafts.set(made.at(name), Buffer.from(text))));
    return [made.at(name), caret];
  };
  const read = (name) => drafts.get(made.at(name))?.toString() ?? fs.readFileSync(made.at(name), 'utf8');
  const nameOf = (file) => path.relative(made.root, file).replaceAll(path.sep, '/');
  return {
    ...made,
    engine,
    service,
    type,
    read,
    nameOf,
    /** The same for a place in a file as it is, by the text around it. */
    place: (name, around) => [made.at(name), marked(read(name).replace(around.replace('‸', ''), () => around)).caret],
    /** As in `views/index.pug:2 title`. */
    shown({ file, line, column, length }) {
      const text = read(nameOf(file))
        .replace('\uFEFF', '')
        .split(/\r\n?|\n/)[line - 1];
      return `${nameOf(file)}:${line} ${text.slice(column - 1, column - 1 + length)}`.trim();
    },
  };
}
