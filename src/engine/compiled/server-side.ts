import { build } from '../../assets/esbuild/build.ts';
import { nodeParses } from '../../assets/scripts/check-syntax.ts';
import type { ServerFences } from '../../compiler/loader/fences.ts';
import { generateLoader, type Loader, type LoaderRequest } from '../../compiler/loader/generate.ts';
import { VengeanceError } from '../../diagnostics/error.ts';

/** A module's loader, as JavaScript that every supported Node runs. Plain code needs no esbuild. */
export function compileLoader(fences: ServerFences, request: LoaderRequest): Loader {
  const loader = generateLoader(fences, request);
  const isTyped = fences.scripts.some(({ fence }) => fence.language === 'ts');
  if (!isTyped && nodeParses(loader.code)) return loader;

  const stdin = { contents: loader.code, loader: isTyped ? 'ts' : 'js' } as const;
  const { code, errors } = build({ stdin, target: 'node20', tsconfigRaw: {}, legalComments: 'none' });
  if (!errors[0]) return { ...loader, code };
  throw new VengeanceError('SCRIPT_ERROR', {
    message: `This server fence does not compile: ${errors[0].text}.`,
    fix: 'It runs as the body of a function, which cannot hold a `namespace`. Move such code to a file, and import that.',
    at: loader.positions[0],
  });
}
