import { ifSound } from '../../../diagnostics/outcome.ts';
import { type DataSource, readDefaults } from '../../../schema/data.ts';
import type { Json } from '../../protocol/files.ts';
import type { ModuleEdit, ModuleView } from '../../protocol/module.ts';
import { editFields, setDefault } from '../fields/edit.ts';
import { readFields } from '../fields/read.ts';
import { setStyle } from '../style/set.ts';
import { readRules } from '../style/sheet.ts';
import { descriptionOf, setDescription } from './description.ts';
import { setFence } from './fence.ts';
import { fencesFor, fieldsSection, layoutOf, type PlacedFence } from './layout.ts';

export { withinFence } from './fence.ts';

/** What the editor shows of a `.md` file. Parts that do not parse are empty: compiling the file says why. */
export function describeModule(text: string, filename: string): ModuleView {
  const layout = ifSound(() => layoutOf(text, filename)) ?? layoutOf('', filename);
  const [declared] = fencesFor(layout, fieldsSection(layout));
  const [defaults] = fencesFor(layout, 'defaults');
  return {
    description: descriptionOf(layout),
    fences: layout.fences.map(({ view }) => view),
    fields: (declared && ifSound(() => readFields(dataOf(declared)))) ?? [],
    defaults: (defaults && ifSound(() => readDefaults(dataOf(defaults)) as Record<string, Json>)) ?? {},
    rules: readRules(fencesFor(layout, 'style').map(({ view }) => view)),
  };
}

/** The file's text after an edit. Every byte outside the edit stays. */
export function editModule(text: string, filename: string, edit: ModuleEdit): string {
  switch (edit.type) {
    case 'setFence':
      return setFence(text, filename, edit);
    case 'setDescription':
      return setDescription(text, filename, edit.text);
    case 'setStyle':
      return setStyle(text, filename, edit);
    case 'setDefault':
      return setDefault(text, filename, edit.name, edit.value);
    default:
      return editFields(text, filename, edit);
  }
}

function dataOf({ block, view }: PlacedFence): DataSource {
  return { ...block.code, language: view.language === 'json' ? 'json' : 'yaml' };
}
