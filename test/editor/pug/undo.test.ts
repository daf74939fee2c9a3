import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { exampleProject } from '../support.ts';
import { workspaceIn } from '../workspace.ts';
import { disturbedLines, editFrom, editPlan, savedAs, saving } from './arbitrary.ts';
import { BOX, settings, unlessRefused } from './support.ts';

vi.setConfig({ testTimeout: settings.numRuns * 10_000 });

const extraction = fc.record({ type: fc.constant('extract'), node: fc.noBias(fc.nat(9999)) });
const step = fc.tuple(fc.boolean(), fc.oneof({ weight: 5, arbitrary: editPlan }, extraction));

/** A fence has to grow when backticks are typed into it. */
const shortFenced = (text) => text.replace(/^`{3,}/gm, '```');

/** An Example is a caller, and like any other it may be left filling a slot that is gone. */
function errorsIn({ problems, fences }) {
  const isInExample = (line) => fences.findLast((fence) => fence.line <= line)?.section === 'examples';
  return problems.filter(({ severity, line }) => severity === 'error' && !isInExample(line));
}

test("after any edits to the example app's files they compile, and undoing all restores every byte", () => {
  const { workspace, snapshot, write, at } = workspaceIn(exampleProject({ 'modules/test/box.md': BOX }));
  const { files } = workspace.project();
  const ofKind = (kind) => fc.noBias(fc.constantFrom(...files.filter((file) => file.kind === kind)));
  const textOf = ({ path }) => fs.readFileSync(at(path), 'utf8');
  let made = 0;

  const steps = fc.array(step, { minLength: 3, maxLength: 8 });
  const property = fc.property(ofKind('view'), ofKind('module'), saving, steps, (view, module, how, plans) => {
    // Tabs would break a module's YAML.
    for (const file of [view, module])
      write(file.path, savedAs(textOf(file), { ...how, tabs: how.tabs && file === view }));
    const original = snapshot();

    for (const [index, [isView, plan]] of plans.entries()) {
      const file = isView ? view : module;
      const before = workspace.open({ file: file.id });
      const { version, nodes } = before;
      const text = textOf(file);
      const edit = editFrom(plan.type === 'extract' ? { ...plan, name: `new.part${index}` } : plan, nodes);
      const saved = edit && unlessRefused(() => workspace.edit({ file: file.id, version, edits: [edit] }));
      const context = `${text}\n--- ${JSON.stringify(edit)}\n${textOf(file)}`;
      if (!saved) {
        expect(textOf(file)).toBe(text);
        continue;
      }
      // An edit to the module may have broken the view that calls it.
      if (errorsIn(before).length === 0) expect(errorsIn(saved.document), context).toEqual([]);
      const extracted = edit.type === 'extract' ? textOf({ path: `modules/new/part${index}.md` }) : '';
      expect(disturbedLines(shortFenced(text), shortFenced(textOf(file)), nodes, edit, extracted), context).toEqual([]);
      made++;
    }

    for (let { history } = workspace.project(); history.undo; ) ({ history } = workspace.undo());
    expect(snapshot()).toEqual(original);
  });
  // A failed run leaves its edits in the project, so shrinking would only hide the cause.
  fc.assert(property, { ...settings, numRuns: settings.numRuns / 2, endOnFailure: true });
  // Refusing everything would pass too.
  expect(made).toBeGreaterThan(settings.numRuns);
});
