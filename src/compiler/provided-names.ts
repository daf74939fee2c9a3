import type { TemplateKind } from './tree.ts';

const IN_VIEWS = new Set(['undefined', 'arguments', 'locals', 'pug', 'pug_html', 'pug_mixins', 'pug_interp']);
const IN_MODULES = new Set([...IN_VIEWS, '$', '$id', '$slots', '$store', 'attributes', 'block']);

/** The code for a free name's value: the local of that name, or else the global. A view's `filename` may be its path. */
export function lookUp(name: string, locals: string, viewPath?: string): string {
  const otherwise = name === 'filename' && viewPath ? JSON.stringify(viewPath) : `v$global.${name}`;
  return `${JSON.stringify(name)} in ${locals} ? ${locals}.${name} : ${otherwise}`;
}

/** Whether the compiled function gives this name its value. Any other free name is a local, or else a global. */
export function isProvided(name: string, kind: TemplateKind): boolean {
  return (kind === 'view' ? IN_VIEWS : IN_MODULES).has(name);
}
