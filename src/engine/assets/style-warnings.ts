import { isSameAnimation, type Keyframes } from '../../assets/styles/keyframes.ts';
import { classNamesOf } from '../../compiler/class-names.ts';
import type { Node } from '../../compiler/tree.ts';
import { allNodes, ofKind } from '../../compiler/walk.ts';
import { describe } from '../../diagnostics/error.ts';
import { formatPosition } from '../../diagnostics/position.ts';
import { allScripts } from '../../modules/module-file.ts';
import type { CompiledModule } from '../compiled/module.ts';
import type { ModuleNode } from '../link/graph.ts';
import { inAssetOrder } from '../link/order.ts';

/** The names of animations are global, so in one stylesheet the last of a name wins. */
export function clashingKeyframes(uses: readonly ModuleNode[]): string[] {
  const earlier = new Map<string, { readonly module: CompiledModule; readonly keyframes: Keyframes }>();
  const warnings: string[] = [];
  for (const module of inAssetOrder(uses)) {
    const own = new Map(module.styles.flatMap(({ keyframes }) => keyframes).map((it) => [it.heading, it]));
    for (const [heading, keyframes] of own) {
      const other = earlier.get(heading);
      earlier.set(heading, { module, keyframes });
      // A theme replaces the animations of the module that it hides on purpose.
      if (!other || other.module.name === module.name || isSameAnimation(other.keyframes, keyframes)) continue;
      // The prefixed copy of an animation is the same mistake again.
      if (heading.startsWith('@-') && own.has(heading.replace(/^@-\w+-/, '@'))) continue;
      const message =
        `\`${heading}\` differs from the one in \`${other.module.name}\`, at ${formatPosition(other.keyframes.at)}. ` +
        'Both modules get the same one of the two.';
      const fix = 'Rename one of them. The names of animations are global, in a `scoped` fence too.';
      warnings.push(describe({ message, fix, at: keyframes.at }));
    }
  }
  return warnings;
}

/** A class on a module tag lands on an element of the module that is called, which scoped rules do not reach. */
export function unreachableScopedRules({
  code,
  source,
  styles,
}: Pick<CompiledModule, 'code' | 'source' | 'styles'>): string[] {
  const rules = styles.flatMap(({ scopedRules }) => scopedRules);
  if (rules.length === 0 || code.template.analysis.calls.length === 0) return [];
  const nodes = allNodes(code.template.body);
  const own = [...ofKind(nodes, 'element'), ...ofKind(nodes, 'mixinCall')].map(classNamesOf);
  // A computed class may be any class.
  if (own.some(({ isComplete }) => !isComplete)) return [];

  const ownNames = new Set(own.flatMap(({ names }) => names));
  // Literal HTML may have the class, and a script or a handler may add it.
  const otherText = [...allScripts(source).map(({ text }) => text), ...nodes.flatMap(freeTextOf)].join('\n');
  const mentioned = new Set(otherText.match(/[\w-]+/g));
  const onTags = new Set(ofKind(nodes, 'call').flatMap((call) => classNamesOf(call).names));
  const isOnlyOnTag = (name: string): boolean => onTags.has(name) && !ownNames.has(name) && !mentioned.has(name);

  return rules.flatMap(({ selectors, at }) => {
    const names = selectors.map((classes) => classes.find(isOnlyOnTag));
    if (names.includes(undefined)) return [];
    return describe({
      message: `This scoped rule matches nothing: \`.${names[0]}\` is only on a module tag, whose elements belong to that module.`,
      fix: `Write \`:global(.${names[0]})\` for it, under an element of this module if there is one, or put the class on a wrapper.`,
      at,
    });
  });
}

function freeTextOf(node: Node): string[] {
  if (node.kind === 'text') return node.value.includes('<') ? [node.value] : [];
  return 'directives' in node ? node.directives.map(({ value }) => value.code) : [];
}
