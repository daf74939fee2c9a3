import type { NewNode, NodeAttribute } from '../../protocol/template.ts';
import { newFragment } from './change/fragments.ts';
import { capitalised } from './extract/document.ts';
import { lineage, type SyntaxNode } from './syntax/node.ts';
import { EditableTemplate } from './syntax/template.ts';

/** A view to extend, by its path as the page must write it, with its Pug and then that of the views above it. */
export interface ViewLayout {
  readonly extends: string;
  readonly texts: readonly string[];
}

/** A module to call, with a value for each argument that it requires. */
export interface ModuleLayout {
  readonly module: string;
  readonly attributes: readonly NodeAttribute[];
}

/** The text of the new view `name`, such as `orders/list`. */
export function newPage(name: string, layout?: ViewLayout | ModuleLayout): string {
  const [last = '', folder] = name
    .replace(/\.pug$/, '')
    .split('/')
    .reverse();
  const title = { literal: capitalised(last === 'index' && folder ? folder : last) };
  if (layout && 'extends' in layout) return extending(layout);

  const blank = new EditableTemplate('', 'view');
  if (layout) {
    const attributes = layout.attributes.map(({ name, value }) => {
      const isTitle = name === 'title' && 'literal' in value && typeof value.literal === 'string';
      return { name, value: isTitle ? title : value };
    });
    return newFragment(blank, { kind: 'module', name: layout.module, attributes }).source.text;
  }

  const element = (name: string, attributes: Record<string, string>, ...children: NewNode[]): NewNode => ({
    kind: 'element',
    name,
    attributes: Object.entries(attributes).map(([name, literal]) => ({ name, value: { literal } })),
    children,
  });
  const head = [
    element('meta', { charset: 'utf-8' }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    { ...element('title', {}), content: title },
  ];
  const page = element('html', { lang: 'en' }, element('head', {}, ...head), element('body', {}));
  return `doctype html\n${newFragment(blank, page).source.text}`;
}

/** Only the layout's empty blocks are listed: to name another would wipe out what it holds. */
function extending({ extends: path, texts }: ViewLayout): string {
  const layouts = texts.map((text) => new EditableTemplate(text, 'view'));
  const blocks = layouts.toReversed().flatMap(({ nodes }) => nodes.filter(({ kind }) => kind === 'block'));
  const isFilled = (name: string): boolean => blocks.some((block) => block.name === name && block.children.length > 0);
  const isReplaced = (block: SyntaxNode): boolean => {
    const replacing = blocks.slice(blocks.indexOf(block)).filter(({ code }) => !code);
    return lineage(block.parent).some(({ kind, name }) => kind === 'block' && replacing.some((it) => it.name === name));
  };
  const open = new Set(blocks.filter((block) => !isFilled(block.name) && !isReplaced(block)).map(({ name }) => name));
  const text = [`extends ${path}`, ...[...open].map((name) => `block ${name}`)].join('\n\n');
  return `${text}\n`.replaceAll('\n', layouts[0]?.source.ending ?? '\n');
}
