import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { onTestFinished } from 'vitest';
import { bundleScripts } from '../../src/assets/scripts/bundle.ts';
import { type CompiledScripts, compileScripts } from '../../src/assets/scripts/compile.ts';
import { type CompiledStyle, compileStyle } from '../../src/assets/styles/compile.ts';
import { type JoinOptions, joinStyles } from '../../src/assets/styles/join.ts';
import type { AssetSettings, Bundle } from '../../src/assets/types.ts';
import { disk, type Files } from '../../src/files/disk.ts';
import { readModule } from '../../src/modules/read.ts';
import { md, project } from '../support/project.ts';

/** The file of the module `ui.a`, which most tests compile. */
export const A = 'modules/ui/a.md';

/** Module files of one fence, whose code starts on line 3. */
export const style = (code: string, info = 'scss'): string => md({ Style: [info, code] });
export const script = (code: string, info = 'js'): string => md({ Scripts: [info, code] });

type Options = Partial<AssetSettings> | ((at: (name: string) => string) => Partial<AssetSettings>);

/** A project whose modules are compiled as the engine does it, through files that remember their answers. */
export function site(contents: Record<string, string | Buffer>, options: Options = {}) {
  const folder = project(contents);
  const warnings: string[] = [];
  const settings: AssetSettings = {
    roots: [folder.at('modules')],
    sass: {},
    preprocessors: {},
    minify: false,
    sourceMaps: true,
    warn: (message) => warnings.push(message),
    ...(typeof options === 'function' ? options(folder.at) : options),
  };

  // As in the engine, asking whether a file is there does not watch what it holds.
  const checks: (() => boolean)[] = [];
  function remembering<T>(ask: (name: string) => T): (name: string) => T {
    return (name) => {
      const answer = ask(name);
      checks.push(() => isDeepStrictEqual(ask(name), answer));
      return answer;
    };
  }
  const files: Files = {
    kind: remembering(disk.kind),
    size: remembering(disk.size),
    read: remembering(disk.read),
    list: remembering(disk.list),
  };

  function open(id: string) {
    const label = `modules/${id.replace('.', '/')}.md`;
    const module = readModule(folder.at(label), disk);
    checks.length = 0;
    return { module, owner: { id, label, file: module.file } };
  }
  function styles(id = 'ui.a'): CompiledStyle[] {
    const { module, owner } = open(id);
    return module.styles.map((fence) => compileStyle(fence, owner, settings, files));
  }
  function scripts(id = 'ui.a'): CompiledScripts {
    const { module, owner } = open(id);
    return compileScripts(module.scripts, owner, settings, files);
  }

  return {
    ...folder,
    warnings,
    settings,
    styles,
    scripts,
    css: (ids = ['ui.a'], urls: JoinOptions['urls'] = 'linked'): Bundle =>
      joinStyles(ids.flatMap(styles), { urls, sourceMaps: settings.sourceMaps }),
    js: (ids = ['ui.a']): Bundle => bundleScripts(ids.map(scripts), settings),
    /** Whether a cache would compile the last module again. */
    isStale: (): boolean => !checks.every((holds) => holds()),
    link(name: string, target: string): void {
      fs.mkdirSync(path.dirname(folder.at(name)), { recursive: true });
      fs.symlinkSync(folder.at(target), folder.at(name));
    },
  };
}

/** `source:line:column` of what a bundle's map gives for the first place where `text` stands. */
export function originOf({ code, map }: Bundle, text: string): string {
  if (!code.includes(text)) throw new Error(`${text} is not in:\n${code}`);
  const lines = code.slice(0, code.indexOf(text)).split('\n');
  const place = { line: lines.length, column: lines.at(-1)?.length ?? 0 };
  const { source, line, column } = originalPositionFor(new TraceMap(map as string), place);
  return `${source}:${line}:${(column ?? 0) + 1}`;
}

/** Serves `{ path: [type, body] }` on loopback until the test ends, and gives the origin. */
export async function serve(routes: Record<string, readonly [string, string | Buffer]>): Promise<string> {
  const server = http.createServer((request, response) => {
    const route = routes[request.url ?? ''];
    if (route) response.writeHead(200, { 'content-type': route[0] }).end(route[1]);
    else response.writeHead(request.url === '/favicon.ico' ? 204 : 404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
