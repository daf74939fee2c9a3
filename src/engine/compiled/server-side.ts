import { build } from '../../assets/esbuild/build.ts';
import { nodeParses } from '../../assets/scripts/check-syntax.ts';
import { type ServerFences, unexported } from '../../compiler/loader/fences.ts';
import { generateLoader, type Loader, type LoaderRequest } from '../../compiler/loader/generate.ts';
import { type Problem, VengeanceError } from '../../diagnostics/error.ts';
import { positionAt } from '../../diagnostics/position.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { parseScriptText } from '../../modules/script-syntax.ts';

const UNFIT = new Map([
  [
    'TSModuleDeclaration',
    {
      message: 'A server fence runs as the body of a function, which cannot hold a `namespace`.',
      fix: 'Move it to a file, and import that.',
    },
  ],
  [
    'TSImportEqualsDeclaration',
    {
      message: 'A server fence cannot use `import … =`.',
      fix: "Write `import db from './db.js'`, which loads CommonJS too.",
    },
  ],
]);

/** A module's loader, as JavaScript that every supported Node runs. Plain code needs no esbuild. */
export function compileLoader(fences: ServerFences, request: LoaderRequest): Loader {
  const loader = generateLoader(fences, request);
  const isTyped = fences.scripts.some(({ fence }) => fence.language === 'ts');
  if (!isTyped && nodeParses(loader.code)) return loader;

  const stdin = { contents: loader.code, loader: isTyped ? 'ts' : 'js' } as const;
  const { code, errors } = build({ stdin, target: 'node20', tsconfigRaw: {}, legalComments: 'none' });
  if (!errors[0]) return { ...loader, code };
  const unfit = fences.scripts.flatMap(({ fence }) => unfitIn(fence))[0];
  throw new VengeanceError(
    'SCRIPT_ERROR',
    unfit ?? {
      message: `This server fence does not compile: ${errors[0].text}.`,
      fix: 'It runs as the body of a function. Move what needs a file of its own to one, and import that.',
      at: loader.positions[0],
    },
  );
}

/** The statements of TypeScript that only a file may hold. The fence is parsed again, as its tree has lost them. */
function unfitIn(fence: ScriptFence): Problem[] {
  return (parseScriptText(fence.text, fence.language).program?.body ?? []).flatMap((statement) => {
    const { type, declare } = Object(unexported(statement) ?? statement);
    const problem = !declare && UNFIT.get(type);
    return problem ? { ...problem, at: positionAt(fence, statement.start) } : [];
  });
}
