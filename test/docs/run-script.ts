import { createRequire } from 'node:module';
import path from 'node:path';
import { parse } from 'acorn';
import MagicString from 'magic-string';
import vengeance, * as exported from '../../src/index.ts';

const AsyncFunction = (async () => {}).constructor;
const requireHere = createRequire(import.meta.url);

/** Runs code as the body of an async function, imports and all, and gives the value of its last expression. */
export function runScript(code, scope) {
  const { body } = parse(code, { ecmaVersion: 'latest', sourceType: 'module', allowReturnOutsideFunction: true });
  const text = new MagicString(code);
  for (const node of body) if (node.type === 'ImportDeclaration') text.overwrite(node.start, node.end, asAwait(node));
  if (body.at(-1)?.type === 'ExpressionStatement') text.appendRight(body.at(-1).start, 'return ');

  const names = {
    ...scope,
    require: (name) => (name === 'vengeance' ? vengeance : requireHere(locate(name))),
    importModule: (name) => (name === 'vengeance' ? exported : import(locate(name))),
  };
  // In a block of its own, so that an example may declare `app` or `views` itself.
  return new AsyncFunction(...Object.keys(names), `'use strict'; {\n${text}\n}`)(...Object.values(names));
}

function locate(name) {
  return name.startsWith('.') ? path.resolve(name) : name;
}

function asAwait({ specifiers, source }) {
  const loaded = `await importModule(${source.raw})`;
  const declarations = specifiers.map(({ type, imported, local }) =>
    type === 'ImportNamespaceSpecifier'
      ? `const ${local.name} = ${loaded};`
      : `const { ${imported?.name ?? 'default'}: ${local.name} } = ${loaded};`,
  );
  return declarations.join(' ') || `${loaded};`;
}
