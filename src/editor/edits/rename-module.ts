import type { TemplateKind } from '../../compiler/tree.ts';
import { sourceFile } from '../../diagnostics/position.ts';
import { allScripts, type ScriptFence } from '../../modules/module-file.ts';
import { parseModule } from '../../modules/read.ts';
import type { ModuleEdit } from '../protocol/module.ts';
import type { EditedFile } from './apply.ts';
import { allFields } from './fields/read.ts';
import { modelImportsIn } from './model-imports.ts';
import { describeModule, editModule, withinFence } from './module/index.ts';
import { openForEditing } from './pug/edit.ts';
import { titleOf } from './pug/extract/document.ts';
import { splice } from './text/splice.ts';

const IN_HEAD = ['class', 'id', 'start-attributes', 'attribute', 'end-attributes'];

/** Gives a module or a model another name wherever a file names it: in tags, Examples, types and `m:` imports. */
export function renameMentions({ text, filename, isMarkdown, kind }: EditedFile, from: string, to: string): string {
  if (!isMarkdown) return inTags(text, kind, from, to);
  const { fences, fields } = describeModule(text, filename);
  let result = text;
  for (const { section, index, text: code } of fences) {
    if (!code.includes(from) || !['template', 'examples', 'scripts'].includes(section)) continue;
    const script = section === 'scripts' && allScripts(parseModule(sourceFile(filename, text)))[index];
    result = withinFence(result, filename, { section, index }, () =>
      script ? inImports(script, from, to) : inTags(code, section === 'template' ? 'module' : 'view', from, to),
    );
  }
  for (const { path, list } of allFields(fields).filter(({ type }) => type === from)) {
    result = editModule(result, filename, { type: 'setFieldType', path, fieldType: to, list });
  }
  return result;
}

/** The lexer judges each place where the name is written, since it has no sure positions for tags within text. */
function inTags(code: string, kind: TemplateKind, from: string, to: string): string {
  const written = `m.${from}`;
  let [result, left] = [code, countTags(code, kind, from)];
  for (let end = code.length; left > 0; ) {
    const start = code.lastIndexOf(written, end - 1);
    if (start < 0 || end === 0) break;
    const tried = splice(result, { start, end: start + written.length }, `m.${to}`);
    if (countTags(tried, kind, from) < left) [result, left] = [tried, left - 1];
    end = start;
  }
  return result;
}

function countTags(code: string, kind: TemplateKind, name: string): number {
  const tokens = openForEditing(code, kind).steps.flatMap((step) => step.tokens);
  return tokens.filter(({ type, val }, index) => {
    if (type !== 'tag' || val !== 'm') return false;
    const end = tokens.findIndex((token, at) => at > index && !IN_HEAD.includes(token.type));
    const head = tokens.slice(index + 1, end);
    const classes = head.filter((token) => token.type === 'class').map((token) => token.val);
    return classes.slice(0, 2).join('.') === name && !head.some((token) => token.name === 'is');
  }).length;
}

function inImports(fence: ScriptFence, from: string, to: string): string {
  const imports = modelImportsIn(fence).filter(({ name }) => name === from);
  return imports.reduceRight((code, span) => splice(code, span, to), fence.text);
}

/** Gives a renamed module or model its new name in the title that it was made with: its heading, and a default. */
export function retitled(text: string, filename: string, from: string, to: string): string {
  const { description, fields } = describeModule(text, filename);
  const [heading = '', ...rest] = description.split('\n');
  const forms = (name: string): string[] => [`\`${name}\``, `\`m.${name}\``, name, `m.${name}`, titleOf(name)];
  const title = forms(to)[forms(from).findIndex((form) => heading.trim() === `# ${form}`)];
  const edits = fields
    .filter(({ name, keywords }) => name === 'title' && keywords.default === from)
    .map(({ path }): ModuleEdit => ({ type: 'setKeyword', path, keyword: 'default', value: to }));
  if (title) edits.push({ type: 'setDescription', text: [`# ${title}`, ...rest].join('\n') });
  return edits.reduce((result, edit) => editModule(result, filename, edit), text);
}
