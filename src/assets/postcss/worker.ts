import type Postcss from 'postcss';
import type { Message, Plugin, Result } from 'postcss';
import type LoadConfig from 'postcss-load-config';
import type { Channel } from '../blocking-worker.ts';
import type { Dependencies, Job, JobResult, LoadedConfig, PostcssSetup, Remark } from './protocol.ts';

/** Runs in a worker, from its text. It loads the config, says how that went, and then answers each job. */
export function servePostcss(
  require: NodeJS.Require,
  { postcssPath, loaderPath, folders, name }: PostcssSetup,
  channel: Channel<Job, LoadedConfig | JobResult>,
): void {
  const fs = require('node:fs') as typeof import('node:fs');
  const path = require('node:path') as typeof import('node:path');
  const { fileURLToPath } = require('node:url') as typeof import('node:url');
  const postcss = require(postcssPath) as typeof Postcss;
  const loadConfig = require(loaderPath) as typeof LoadConfig;
  const textOf = (thrown: unknown): string => String(Object(thrown).reason ?? Object(thrown).message ?? thrown);

  async function findConfig(): Promise<LoadConfig.Result> {
    for (const folder of folders) {
      try {
        return await loadConfig({}, folder, name === undefined ? {} : { searchPlaces: [name] });
      } catch (error) {
        if (!textOf(error).startsWith('No PostCSS Config found')) throw error;
      }
    }
    throw new Error(`There is none in or above ${folders.join(' or ')}.`);
  }

  function remarkOf(given: unknown): Remark {
    const { text, plugin, file, line, column, node, postcssNode } = Object(given);
    // A warning, and an error that is not PostCSS's own, know their file only through their node.
    const source = (node ?? postcssNode)?.source;
    const at = postcssNode ? source?.start : { line, column };
    return {
      text: text ?? textOf(given),
      plugin,
      file: file ?? source?.input.file,
      line: at?.line,
      column: at?.column,
    };
  }

  function dependenciesOf(messages: readonly Message[]): Dependencies {
    const ofType = (wanted: string, field: string): Message[] =>
      messages.filter((message) => message.type === wanted && typeof message[field] === 'string');
    return {
      files: ofType('dependency', 'file').map(({ file }) => path.resolve(file)),
      folders: ofType('dir-dependency', 'dir').map(({ dir, glob }) => ({
        folder: path.resolve(dir),
        glob: glob || '**/*',
      })),
    };
  }

  async function run(processor: Postcss.Processor, { css, from, sources }: Job): Promise<JobResult> {
    const root = postcss.parse(css, { from, map: { prev: false } });
    root.append(sources.map((params) => postcss.atRule({ name: 'source', params })));
    const map = { prev: false, inline: false, annotation: false, sourcesContent: false, absolute: true };
    const running = processor.process(root, { from, map });
    const { result } = running as unknown as { result: Result };
    // Tailwind prints an error with its stack, and then throws it. The user is to get it once, with its position.
    const print = console.error;
    const printed: unknown[][] = [];
    console.error = (...parts) => void printed.push(parts);
    let error: Remark | undefined;
    try {
      await running;
      const { mappings, sources: urls } = result.map.toJSON();
      const names = urls.map((url) => (url.startsWith('file:') ? fileURLToPath(url) : url));
      const output = { css: result.css, map: { mappings, sources: names }, warnings: result.warnings().map(remarkOf) };
      return { ...output, dependencies: dependenciesOf(result.messages) };
    } catch (thrown) {
      const remark = remarkOf(thrown);
      error = { ...remark, plugin: remark.plugin ?? Object(result.lastPlugin).postcssPlugin };
      return { error, dependencies: dependenciesOf(result.messages) };
    } finally {
      console.error = print;
      for (const parts of printed) if (!error || textOf(parts[0]) !== error.text) print(...parts);
    }
  }

  /** For each sheet, the state of the stylesheets and scripts that Tailwind last reported. */
  const states = new Map<string, string>();
  const stampOf = (file: string): string => `${file} ${fs.existsSync(file) && fs.statSync(file).ctimeMs}`;

  /** Tailwind reports what its previous run of a sheet imported. So once one of those has changed, it runs twice. */
  async function runTailwind(processor: Postcss.Processor, job: Job): Promise<JobResult> {
    const result = await run(processor, job);
    const importable = result.dependencies.files.filter((file) => /\.(css|json|[cm]?[jt]s)$/.test(file));
    // It forgets a CommonJS `@config` or `@plugin` only for a sheet whose previous run succeeded.
    for (const file of importable) if (!file.includes('node_modules')) delete require.cache[file];
    const before = states.get(job.from);
    const now = importable.map(stampOf).join();
    states.delete(job.from);
    if (before !== undefined && before !== now) return runTailwind(processor, job);
    states.set(job.from, now);
    return result;
  }

  let processor: Postcss.Processor;
  let hasTailwind = false;
  channel.listen((job) => void (hasTailwind ? runTailwind : run)(processor, job).then(channel.send));
  findConfig()
    .then(({ file, plugins }) => {
      // A plugin that is listed with no options is still the function that makes it.
      const made = plugins.map((plugin) => (Object(plugin).postcss === true ? (Object(plugin)() as Plugin) : plugin));
      processor = postcss(made);
      hasTailwind = made.some((it) => Object(it).postcssPlugin === '@tailwindcss/postcss');
      channel.send({ file, hasTailwind });
    })
    .catch((error) => channel.send({ failure: textOf(error) }));
}
