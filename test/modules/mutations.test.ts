import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VengeanceError } from '../../src/diagnostics/error.ts';
import { md } from '../support/project.ts';
import { parse } from './support.ts';

const SAMPLE = `---\ntitle: Card\n---\n# Card <!-- new -->\n\n${md({
  Defaults: '{ "a": 1 }',
  Style: ['scss scoped', 'p {\n\tmargin: 0;\n}'],
  Scripts: 'start();',
  Template: 'ul\n  li= $.a',
})}`;

const PIECES = ['```', '~~~', '`', '<!--', '-->', '\n', '\r', '\t', '    ', '> ', '- ', '#', '## Model\n', '\n---\n'];

const edit = fc.record({
  offset: fc.nat(SAMPLE.length),
  removed: fc.nat(6),
  inserted: fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: 'binary', maxLength: 3 })),
});

test('a damaged file gives code that stands where it says, or an error inside the file', () => {
  const seen = { modules: 0, errors: 0 };
  const property = fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
    const text = edits.reduce(
      (text, { offset, removed, inserted }) => text.slice(0, offset) + inserted + text.slice(offset + removed),
      SAMPLE,
    );
    const lines = text.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
    let module: ReturnType<typeof parse>;
    try {
      module = parse(text);
    } catch (error) {
      if (!(error instanceof VengeanceError)) throw error;
      expect(error.column).toBeLessThanOrEqual(lines[error.line - 1].length + 1);
      seen.errors++;
      return;
    }
    for (const fence of [module.template, module.defaults, ...module.styles, ...module.scripts]) {
      if (!fence?.text) continue;
      const { line, column } = fence.start;
      const code = fence.text.split('\n');
      expect(lines.slice(line - 1, line - 1 + code.length).map((text) => text.slice(column - 1))).toEqual(code);
    }
    seen.modules++;
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(Math.min(seen.modules, seen.errors)).toBeGreaterThan(200);
});
