// Sorts the test files by what they import and mock, so that nobody keeps a list of the quick ones or of any others.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const ROOT = path.resolve(import.meta.dirname, '../..');

/** A file is slow if it imports one of these, itself or through other files of `test/`. */
const SLOW_IMPORTS = [
  // A browser, or a process such as the built command.
  /^test\/support\/browser\.ts$|^node:child_process$/,
  // The build, the example app that runs on it, or the packages that are installed outside the root.
  /^vengeance$|^dist\/|^example-app\/|^test\/package\/install\.ts$/,
  // Generated cases.
  /^fast-check$|^test\/.*\/generat(e|or)\b/,
];

const fromRoot = (file) => path.relative(ROOT, file).replaceAll(path.sep, '/');

/** The test files by their paths from the root: those that replace modules with `vi.mock`, and the others. */
export async function testFiles({ onlyQuick }) {
  const all = testFilesIn(path.join(ROOT, 'test'));
  const leftOut = onlyQuick ? await slowAmong(all) : new Set();
  const files = all.filter((file) => !leftOut.has(file));
  const mocking = files.filter((file) => fs.readFileSync(file, 'utf8').includes('vi.mock('));
  return { mocking: mocking.map(fromRoot), others: files.filter((file) => !mocking.includes(file)).map(fromRoot) };
}

function testFilesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : testFilesIn(file);
    return file.endsWith('.test.ts') ? [file] : [];
  });
}

/** Those of the test files that are slow. All paths are absolute. */
export async function slowAmong(files) {
  const imports = await importsWithinTests(files);
  return new Set(
    files.filter((file) => {
      const reached = new Set([fromRoot(file)]);
      for (const name of reached) for (const imported of imports.get(name) ?? []) reached.add(imported);
      const namesTools = fs.readFileSync(file, 'utf8').includes('package/tools');
      return namesTools || [...reached].some((name) => SLOW_IMPORTS.some((pattern) => pattern.test(name)));
    }),
  );
}

/** What each file of `test/` imports: packages by their names, and files by their paths from the root. */
async function importsWithinTests(entryPoints) {
  const imports = new Map();
  const record = ({ path: written, importer, resolveDir, kind }) => {
    if (kind === 'entry-point') return undefined;
    const name = written.startsWith('.') ? fromRoot(path.resolve(resolveDir, written)) : written;
    imports.set(fromRoot(importer), [...(imports.get(fromRoot(importer)) ?? []), name]);
    return name.startsWith('test/') ? undefined : { external: true };
  };
  await build({
    entryPoints,
    bundle: true,
    format: 'esm',
    write: false,
    outdir: ROOT,
    logLevel: 'silent',
    plugins: [{ name: 'record-imports', setup: ({ onResolve }) => onResolve({ filter: /./ }, record) }],
    // A file that does not parse is left for Vitest to report.
  }).catch(() => {});
  return imports;
}
