import path from 'node:path';
import { describe, messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, type Position, positionAt, positionIn } from '../../diagnostics/position.ts';
import { disk, type Files, stat } from '../../files/disk.ts';
import { SILENCE_LIMIT } from '../blocking-worker.ts';
import { shortHash } from '../hash.ts';
import { originsFrom } from '../styles/origins.ts';
import { parseSheet, type Sheet } from '../styles/sheet.ts';
import { OutOfTime, StyleTimeouts } from '../styles/timeouts.ts';
import type { AssetSettings, PostcssSettings } from '../types.ts';
import { readWholeFile, wholeFile } from '../whole-file.ts';
import { loadPlugins } from './config.ts';
import { trackDependencies, trackNamedFiles } from './dependencies.ts';
import type { JobResult, Remark } from './protocol.ts';
import { mayGenerateUtilities, restoreLayerOrder, sourceRules } from './tailwind.ts';

/** Source maps are public, and templates are not. */
const TEMPLATE = /\.(md|pug|jade)$/i;
const QUOTED = /(?<!\w)([`'"])(.+?)\1/;

/** Runs the project's PostCSS plugins on what a fence has compiled to. */
export function runPlugins(sheet: Sheet, fence: Excerpt, settings: AssetSettings, files: Files): Sheet {
  const { postcss, timeouts = new StyleTimeouts() } = settings;
  if (!postcss) return sheet;
  const { filename } = fence.start.file;
  const folder = path.dirname(filename);
  const task = { tool: 'PostCSS', fence, limit: SILENCE_LIMIT } as const;
  const { job, result, takesClasses } = timeouts.run(task, disk, (milliseconds, recorded) => {
    if (milliseconds === 0) throw new OutOfTime(false);
    const plugins = postcss.track((watched) => loadPlugins(postcss, watched));
    const takesClasses = plugins.hasTailwind && mayGenerateUtilities(sheet.root);
    const job = {
      css: sheet.css,
      // Tailwind keeps a compiler for each file, and with it every class that it has ever seen there. Under a name
      // that is not on disk it starts afresh, so the same sources always give the same CSS.
      from: plugins.hasTailwind ? `${filename}?${shortHash(sheet.css)}` : filename,
      sources: takesClasses ? sourceRules(postcss.classSources(), folder) : [],
    };
    return { job, takesClasses, result: runTracked(() => plugins.run(job, milliseconds, recorded), fence, postcss) };
  });

  const input = wholeFile(job.from, sheet.css);
  const sourceNamed = (name: string): Excerpt | undefined => {
    if (name === job.from) return input;
    return path.isAbsolute(name) && !TEMPLATE.test(name) ? readWholeFile(name, files) : undefined;
  };
  const written = (at: Position): Position => (at.file === input.start.file ? sheet.origin(at.line, at.column) : at);
  const positionOf = ({ file = job.from, line, column = 1 }: Remark): Position | undefined => {
    const source = line === undefined ? undefined : sourceNamed(file);
    return source && written(positionIn(source, line as number, column));
  };

  if ('error' in result) {
    const { error } = result;
    postcss.track((watched) => trackNamedFiles(sheet.root, folder, watched));
    // Tailwind blames the whole sheet for every error, and quotes the name that is at fault.
    const named = error.plugin === 'tailwindcss' ? placeOfQuoted(error.text, sheet.sources) : undefined;
    throw new VengeanceError('STYLE_ERROR', {
      message: `${subjectOf(error)} failed: ${error.text}`,
      fix: 'Correct the style at this place, or the plugin’s options in the PostCSS config.',
      at: named ?? positionOf(error) ?? fence.start,
    });
  }
  for (const warning of result.warnings) {
    const message = `${subjectOf(warning)} warns: ${warning.text}`;
    settings.warn(describe({ message, at: positionOf(warning) ?? fence.start }));
  }

  const mapped = result.map.sources.map(sourceNamed);
  const known = new Set([job.from, ...sheet.sources.map(({ start }) => start.file.filename)]);
  const added = mapped.flatMap((source) => (source && !known.has(source.start.file.filename) ? source : []));
  const traced = originsFrom(result.map, mapped, fence);
  const output = parseSheet({
    css: result.css,
    sources: [...sheet.sources, ...added],
    origin: (line, column) => written(traced(line, column)),
  });
  if (takesClasses) restoreLayerOrder(output.root);
  return output;
}

/** What a plugin has read is known only afterwards. If one of those files was saved meanwhile, it runs once more. */
function runTracked(runJob: () => JobResult, fence: Excerpt, { track }: PostcssSettings): JobResult {
  const run = (): { result: JobResult; tracked: Set<string> } => {
    try {
      const result = runJob();
      return { result, tracked: track((watched) => trackDependencies(result.dependencies, watched)) };
    } catch (cause) {
      if (cause instanceof VengeanceError) throw cause;
      throw new VengeanceError('STYLE_ERROR', {
        message: `PostCSS did not finish. ${messageOf(cause)}`,
        fix: 'Look for a plugin that calls `process.exit`, or throws from a timer or a stray promise.',
        at: fence.start,
        cause,
      });
    }
  };
  const startedAt = Date.now();
  const { result, tracked } = run();
  return [...tracked].some((file) => (stat(file)?.ctimeMs ?? 0) > startedAt + 1) ? run().result : result;
}

function subjectOf({ plugin }: Remark): string {
  return plugin ? `The PostCSS plugin \`${plugin}\`` : 'A PostCSS plugin';
}

function placeOfQuoted(message: string, sources: readonly Excerpt[]): Position | undefined {
  const [, , name] = QUOTED.exec(message) ?? [];
  const source = name === undefined ? undefined : sources.find(({ text }) => text.includes(name));
  return source && positionAt(source, source.text.indexOf(name as string));
}
