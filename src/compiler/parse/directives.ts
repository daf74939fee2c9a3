import { VengeanceError } from '../../diagnostics/error.ts';
import { isBinding, ON, PROP } from '../../html/names.ts';
import { tryExpression } from '../javascript.ts';
import type { Attribute, Attributed, Directed, TemplateKind } from '../tree.ts';

/** Separates `on:`, `bind:`, `ref` and `key` from the other attributes. In a view they are ordinary attributes. */
export function splitDirectives(
  all: readonly Attribute[],
  kind: TemplateKind,
): Directed & Pick<Attributed, 'attributes'> {
  if (kind === 'view') return { attributes: all, directives: [] };
  const directives = all.filter(
    ({ name }) => isBinding(name) || name.startsWith(PROP) || name === 'ref' || name === 'key',
  );
  return { attributes: all.filter((attribute) => !directives.includes(attribute)), directives };
}

export function refuseDirectives({ attributes }: Attributed, where: string): void {
  const found = attributes.find(({ name }) => isBinding(name) || name.startsWith(PROP));
  if (!found) return;
  throw new VengeanceError('INVALID_BINDING', {
    message: `\`${found.name}\` cannot stand on ${where}, which is no element.`,
    fix: isBinding(found.name) ? 'Put it on an element or a module tag.' : 'Put it on an element.',
    at: found.at,
  });
}

/** Pug ends an attribute's value as soon as it parses, and takes the rest for more attributes. */
export function refuseMisreadHandlers(attributes: readonly Attribute[]): void {
  for (const [index, { name, value }] of attributes.entries()) {
    if (!isBinding(name)) continue;
    const refuse = (message: string, code: string): never => {
      throw new VengeanceError('HANDLER_SYNTAX', { message, fix: `Write \`${name}=${code}\`.`, at: value.at });
    };
    const tree = tryExpression(value.code);
    const next = attributes[index + 1];
    const rest = next && (next.value.code === 'true' ? next.name : `${next.name} = ${next.value.code}`);

    if (tree?.type === 'TemplateLiteral' || (tree?.type === 'Literal' && typeof tree.value === 'string')) {
      refuse(`The value of \`${name}\` is in quotes, so it is text and not code.`, value.code.slice(1, -1));
    }
    if (!name.startsWith(ON)) continue;
    if (value.code === 'await' || /^await\b/.test(value.code)) {
      const code = value.code === 'await' ? `await ${rest ?? '…'}` : value.code;
      refuse('A handler is not an async function, so `await` cannot stand bare in it.', `(async () => { ${code} })`);
    }
    if (value.code === 'async') refuse('Pug ends this handler after `async`.', '(async (event) => { … })');
    if (next && looksLikeCode(next.name)) {
      refuse(`Pug ends this handler early, and takes \`${next.name}\` for an attribute.`, `(${value.code}, ${rest})`);
    }
  }
}

function looksLikeCode(attributeName: string): boolean {
  return !isBinding(attributeName) && /^[\w$]+(?:\.|\[|\(|\+\+|--$)|^\$/.test(attributeName);
}
