import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attempt } from '../../src/diagnostics/outcome.ts';
import vengeance from '../../src/index.ts';
import { md } from '../support/project.ts';
import { runsOf } from './runs.ts';
import { workspaceOf } from './workspace.ts';

const settings = runsOf(25, 7);

const PAGE = [
  '//- KEEP this comment   ',
  "- const   KEEP = 'spaced'",
  'main',
  "\tm.ui.card(title='One')",
  '\t\tp Inside',
  '\tif user',
  '\t\tp= user.name',
  '\tul',
  '\t\teach item in items',
  '\t\t\tli= item',
  '',
];
const CARD = md({
  Attributes: '# KEEP: a note\ntitle: string',
  Style: '/* KEEP */\narticle { top: 0 }',
  Template: 'article\n  h2= $.title\n  slot',
});
const FILES = {
  'views/index.pug': `\uFEFF${PAGE.join('\r\n')}`,
  'modules/ui/card.md': `# Card\n\nKEEP *this* prose.  \n\n${CARD}\n<!-- KEEP -->`,
};

const pieces = ['a', ' ', '#{x}', '#[b]', '"', "'", '```', '\n', '<', '\\', 'é'];
const choice = fc.record({
  file: fc.constantFrom('index', 'ui.card'),
  kind: fc.nat(),
  picks: fc.tuple(fc.nat(), fc.nat()),
  where: fc.constantFrom('before', 'after', 'inside'),
  text: fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 5 }),
});

const flat = (nodes) => nodes.flatMap((node) => [node, ...flat(node.children)]);

function editOf({ kind, picks, where, text }, { nodes, fields, file }, step) {
  const open = flat(nodes).filter(({ source }) => !source.includes('KEEP'));
  const [node, other] = picks.map((pick) => open[pick % open.length]?.id ?? 'none');
  const place = { where, node: other };
  const ofTemplate = [
    { type: 'insert', place, node: { kind: 'element', name: 'p', content: { literal: text } } },
    { type: 'insert', place, node: { kind: 'module', name: 'ui.card' } },
    { type: 'move', node, place },
    { type: 'duplicate', node },
    { type: 'remove', node },
    { type: 'wrap', node, wrapper: { kind: 'if', code: 'true' } },
    { type: 'setContent', node, content: { literal: text } },
    { type: 'setAttribute', node, name: 'title', value: { literal: text } },
    { type: 'extract', node, name: `made${step}.part` },
  ];
  const ofModule = [
    { type: 'renameField', path: fields[0]?.path, name: `name${step}` },
    { type: 'setStyle', selector: 'article', property: 'left', value: `${step}px` },
    { type: 'setDefault', name: 'note', value: text },
  ];
  const all = file.kind === 'view' ? ofTemplate : [...ofTemplate, ...ofModule];
  return all[kind % all.length];
}

/** As an app's own engine finds it. */
function compiles({ at }, name) {
  return !attempt(() => vengeance({ views: at('views') }).inspect(name)).error;
}

test(
  'after any edits the files compile and keep their other lines, and undo and redo restore every byte',
  () => {
    // Some edits pass an argument that is not taken.
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const counts = { saved: 0, refused: 0 };
    const keptLines = (text) => text.split('\n').filter((line) => line.includes('KEEP'));
    const property = fc.property(fc.array(choice, { minLength: 4, maxLength: 10 }), (choices) => {
      const editor = workspaceOf(FILES);
      expect(['index', 'ui.card'].map((name) => compiles(editor, name))).toEqual([true, true]);
      const states = [editor.snapshot()];
      for (const [step, one] of choices.entries()) {
        const wasSound = compiles(editor, one.file);
        try {
          editor.edit(one.file, editOf(one, editor.open(one.file), step));
          counts.saved++;
        } catch (error) {
          expect(error.code, error.message).toBe('EDIT_REFUSED');
          expect(editor.snapshot()).toEqual(states.at(-1));
          counts.refused++;
          continue;
        }
        // A page may break when its module loses a slot, but no file does by an edit of its own.
        if (wasSound) expect(compiles(editor, one.file)).toBe(true);
        if (JSON.stringify(editor.snapshot()) !== JSON.stringify(states.at(-1))) states.push(editor.snapshot());
      }

      for (const [name, text] of Object.entries(FILES)) {
        const [before, after] = [text, editor.read(name)].map((all) => keptLines(all.replace('\uFEFF', '')));
        expect(after).toEqual(before);
      }
      expect(editor.read('views/index.pug')).toMatch(/^\uFEFF(?:.*\r\n)*$/);

      for (const state of states.toReversed().slice(1)) {
        editor.workspace.undo();
        expect(editor.snapshot()).toEqual(state);
      }
      for (const state of states.slice(1)) {
        editor.workspace.redo();
        expect(editor.snapshot()).toEqual(state);
      }
    });
    fc.assert(property, { ...settings, endOnFailure: true });
    expect(counts.saved).toBeGreaterThan(counts.refused);
    expect(counts.refused).toBeGreaterThan(0);
  },
  settings.numRuns * 10_000,
);
