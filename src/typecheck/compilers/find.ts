import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { VengeanceError } from '../../diagnostics/error.ts';
import { ClassicCompiler } from './classic.ts';
import type { Compiler } from './compiler.ts';
import { FirstNativeCompiler } from './first-native.ts';
import { NativeCompiler } from './native.ts';

/** Finds the project's own TypeScript, and gives the function that starts it. Throws if there is none that will do. */
export function findCompiler(folder: string): () => Compiler {
  const manifest = findUp(folder, 'node_modules/typescript/package.json');
  if (!manifest) throw missing('Checking types needs TypeScript, and this project has none.');
  const require = createRequire(path.join(folder, 'package.json'));
  const { version } = JSON.parse(fs.readFileSync(manifest, 'utf8'));
  const [major = 0, minor = 0] = String(version).split('.').map(Number);
  if (major === 5 || major === 6) return () => new ClassicCompiler(require('typescript'), folder);
  if (major === 7 && minor === 0) return () => new FirstNativeCompiler(require('typescript/unstable/sync'), folder);
  if (major >= 7) return () => new NativeCompiler(require('typescript/sync'), folder);
  throw missing(`Checking types needs TypeScript 5 or later, and this project has ${version}.`);
}

/** The nearest of `names` in a folder or above it. */
export function findUp(folder: string, ...names: string[]): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
  const parent = path.dirname(folder);
  return found ?? (parent === folder ? undefined : findUp(parent, ...names));
}

function missing(message: string): VengeanceError {
  const fix = 'Install it with `npm install --save-dev typescript@latest`.';
  return new VengeanceError('TYPESCRIPT_MISSING', { message, fix });
}
