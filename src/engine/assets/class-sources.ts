import path from 'node:path';
import type { ClassSources } from '../../assets/types.ts';
import { classNamesOf } from '../../compiler/class-names.ts';
import { parseBody } from '../../compiler/template.ts';
import type { Body } from '../../compiler/tree.ts';
import { allNodes } from '../../compiler/walk.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { isInside } from '../../files/paths.ts';
import { findModule, listModules } from '../../modules/find.ts';
import { readModule } from '../../modules/read.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import { readView } from '../compiled/view.ts';
import type { Context } from '../context.ts';
import { listViews } from '../view-files.ts';

/**
 * What a site's templates write as classes, for Tailwind. They are parsed apart from their compile, since a module's
 * styles wait for this. An edit that changes no class leaves the value as it is.
 */
export function classSourcesMemo(context: Context): Memo<ClassSources> {
  let memos = new Map<string, Memo<ClassSources>>();
  let last: ClassSources | undefined;
  const memoOf = (file: string): Memo<ClassSources> =>
    memos.get(file) ?? context.lastGoodMemo((inputs) => classesIn(file, context, inputs), { quiet: true });

  return context.memo((inputs) => {
    const roots = inputs.use(context.roots);
    // Root by root, since a theme can call the module that it hides.
    const modules = roots.flatMap((root) =>
      listModules([root], inputs).flatMap((name) => findModule(name, [root], inputs)?.path ?? []),
    );
    memos = new Map([...listViews(context, inputs), ...modules].map((file) => [file, memoOf(file)]));
    // A broken file shows its error where it is rendered.
    const found = [...memos.values()].flatMap((memo) => attempt(() => inputs.use(memo)).value ?? []);

    const folders = [...context.parse.viewFolders, ...roots].filter((folder) => inputs.kind(folder) === 'folder');
    const elsewhere = found.flatMap(({ paths }) => paths).filter((file) => !folders.some((it) => isInside(it, file)));
    const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].sort();
    const next = {
      classes: distinct(found.flatMap(({ classes }) => classes)),
      paths: distinct([...folders, ...elsewhere]),
    };
    if (!last || JSON.stringify(last) !== JSON.stringify(next)) last = next;
    return last;
  });
}

function classesIn(file: string, context: Context, inputs: Inputs): ClassSources {
  const nodes = bodiesIn(file, context, inputs).flatMap((body) => allNodes(body));
  const classes = nodes.flatMap((node) => ('attributes' in node ? classNamesOf(node).names : []));
  return { classes, paths: [...inputs.filesRead] };
}

function bodiesIn(file: string, { parse }: Context, inputs: Inputs): Body[] {
  if (path.extname(file) !== '.md') return [parseBody('view', readView(file, inputs), parse, inputs)];
  const { template, examples } = readModule(file, inputs);
  return [
    template ? parseBody('module', template, parse, inputs) : [],
    // The editor shows them. A faulty one is only a warning, and must not hide the template's classes.
    ...examples.map((example) => attempt(() => parseBody('view', example, parse, inputs)).value ?? []),
  ];
}
