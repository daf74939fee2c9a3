import type { AtRule, Container, Root } from 'postcss';
import { valueParser } from '../../../assets/styles/postcss.ts';
import { ifSound } from '../../../diagnostics/outcome.ts';
import type { FenceView, StyleCondition } from '../../protocol/module.ts';
import { readableSheets, sheetOf } from './sheet.ts';

/** A file that a Style loads. */
export interface Loaded {
  readonly file: string;
  readonly text: string;
}

const NO_FENCE = { section: 'style', index: 0, flags: [], line: 1, column: 1 } as const;

/**
 * The conditions that a module's rules stand under, and the breakpoint mixins that its Style could include.
 * A mixin counts only if it prints nothing but its content, since one that is left empty is removed.
 */
export function readConditions(fences: readonly FenceView[], loaded: readonly Loaded[]): StyleCondition[] {
  const sheets = readableSheets(fences);
  const libraries = loaded.flatMap(({ file, text }) => {
    const sheet = ifSound(() => sheetOf({ ...NO_FENCE, language: file.slice(file.lastIndexOf('.') + 1), text }));
    return sheet ? [{ name: moduleNameOf(file), root: sheet.root }] : [];
  });
  const roots = [...libraries, ...sheets].map(({ root }) => root);
  const wrappers = roots.flatMap(wrappersIn);
  const variables = new Map(
    roots.flatMap(({ nodes }) => nodes.flatMap((node) => (node.type === 'decl' ? [[node.prop, node.value]] : []))),
  );
  const queryOf = ({ nodes = [] }: AtRule): string | undefined => {
    const [only, other] = nodes.filter(({ type }) => type !== 'comment');
    return !other && only?.type === 'atrule' && only.name === 'media' ? plain(only.params, variables) : undefined;
  };

  const used = sheets.flatMap(({ rules }) => rules.flatMap(({ under }) => under ?? []));
  const written = used.flatMap((head): StyleCondition[] => {
    const [keyword, , call] = valueParser()(head).nodes;
    if (keyword?.value === '@media') return [{ head, query: plain(head.slice('@media '.length), variables) }];
    if (keyword?.value !== '@include') return [{ head }];
    const mixin = wrappers.findLast((one) => nameOf(one) === call?.value.split('.').at(-1));
    return mixin ? [{ head, query: queryOf(mixin) }] : [];
  });

  const inReach = sheets.flatMap(({ root }) => [
    { prefix: '', root },
    ...usesIn(root).flatMap(({ name, prefix }) =>
      libraries.filter((library) => library.name === name).map(({ root }) => ({ prefix, root })),
    ),
  ]);
  const offered = inReach.flatMap(({ prefix, root }) =>
    wrappersIn(root)
      .filter((mixin) => mixin.params === nameOf(mixin) && queryOf(mixin) !== undefined)
      .map((mixin) => ({ head: `@include ${prefix}${mixin.params}`, query: queryOf(mixin) })),
  );
  return [...new Map([...written, ...offered].map((condition) => [condition.head, condition])).values()];
}

const nameOf = ({ params }: AtRule): string | undefined => valueParser()(params).nodes[0]?.value;

function wrappersIn({ nodes }: Root): AtRule[] {
  return nodes.filter((node): node is AtRule => node.type === 'atrule' && node.name === 'mixin' && onlyWraps(node));
}

function onlyWraps(mixin: Container): boolean {
  let [hasContent, prints] = [false, false];
  mixin.walk((node) => {
    if (node.type === 'atrule' && node.name === 'content') hasContent = true;
    else if (node.type === 'atrule') prints ||= node.name === 'extend' || (node.name === 'include' && !node.nodes);
    else prints ||= node.type === 'rule' || (node.type === 'decl' && !node.prop.startsWith('$'));
  });
  return hasContent && !prints;
}

/** What Sass calls a file, or the address of one: `mixins` for `../_mixins.scss` and for `mixins/_index.scss`. */
function moduleNameOf(file: string): string {
  const [last = '', folder = ''] = file.split(/[\\/]/).reverse();
  const [name = ''] = last.slice(last.startsWith('_') ? 1 : 0).split('.');
  return name === 'index' ? folder : name;
}

function usesIn({ nodes }: Root): { name: string; prefix: string }[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'atrule' || !['use', 'import'].includes(node.name)) return [];
    const [address, , keyword, , alias] = valueParser()(node.params).nodes;
    const name = moduleNameOf(address?.value ?? '');
    const namespace = node.name === 'import' ? '*' : keyword?.value === 'as' ? alias?.value : name;
    return [{ name, prefix: namespace === '*' ? '' : `${namespace}.` }];
  });
}

/** A media query with Sass's variables filled in. None if only Sass can work it out. */
function plain(query: string, variables: ReadonlyMap<string, string>): string | undefined {
  const parsed = valueParser()(query);
  let isPlain = true;
  parsed.walk((node) => {
    if (node.type === 'function' && node.value !== '') isPlain = false;
    if (node.type !== 'word' || !node.value.includes('$')) return;
    const name = node.value.slice(node.value.indexOf('$'), node.value.endsWith('}') ? -1 : undefined);
    const [value, , flag, more] = valueParser()(variables.get(name) ?? '').nodes;
    const isAlone = !more && (!flag || flag.value === '!default');
    if (value && isAlone && value.type !== 'function' && !value.value.includes('$')) node.value = value.value;
    else isPlain = false;
  });
  return isPlain ? String(parsed) : undefined;
}
