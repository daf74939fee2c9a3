import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import path from 'node:path';
import { Engine } from '../../engine/engine.ts';
import type { Options } from '../../engine/options.ts';
import type { EditorProblem, FileId, FileVersion } from '../protocol/files.ts';
import type { Caveat } from '../protocol/preview.ts';
import { loadAgent } from './agent-tag.ts';
import { failedThumbnail } from './document.ts';
import { sendPublic } from './public-files.ts';
import { renderPreview } from './render.ts';
import { isSecret } from './secret.ts';
import type { PreviewFile, PreviewFiles } from './subject.ts';

export type { PreviewFile } from './subject.ts';

export interface PreviewSettings extends PreviewFiles {
  readonly engine: Engine;
  /** The first part of every preview's path. */
  readonly key: string;
  readonly publicFolder?: string | undefined;
  problemOf(error: unknown): EditorProblem;
  versionOf(file: PreviewFile): FileVersion;
}

const ON_EVERY_RESPONSE = {
  'Cache-Control': 'no-store',
  // Even in a tab of its own, a preview has no origin.
  'Content-Security-Policy': 'sandbox allow-scripts allow-forms',
  // The address holds the key.
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

/** An engine whose output is marked with its sources. It checks no computed argument, as sample data is only a guess. */
export function previewEngine(options: Options, idOf: (filename: string) => FileId, warn?: Engine['warn']): Engine {
  return new Engine({ ...options, dev: true, revalidate: 0, validate: false }, warn, idOf);
}

/** Answers `/KEY/FILE_ID` with a preview, and other paths from the public folder. */
export function previewHandler(settings: PreviewSettings): RequestListener {
  const publicFolder = settings.publicFolder && path.resolve(settings.publicFolder);

  async function answer({ method, url = '', headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname, searchParams } = new URL(`http://preview${url}`);
    const [, key = '', id = '', ...rest] = pathname.split('/');
    const file = isSecret(key, settings.key) && rest.length === 0 ? settings.fileOf(id) : undefined;
    if (method === 'GET' && file) {
      const html = await pageOf(file, searchParams, settings);
      response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(html);
    } else if (headers['sec-fetch-dest'] === 'iframe') {
      // With no content to go to, a frame stays where it is.
      response.writeHead(204).end();
    } else if (method !== 'GET' || !(await sendPublic(publicFolder, pathname, response))) response.writeHead(404).end();
  }

  return (request, response) => {
    for (const [name, value] of Object.entries(ON_EVERY_RESPONSE)) response.setHeader(name, value);
    answer(request, response).catch(() => response.writeHead(400).end());
  };
}

async function pageOf(file: PreviewFile, query: URLSearchParams, settings: PreviewSettings): Promise<string> {
  const example = query.has('example') ? Number(query.get('example')) : undefined;
  const isThumbnail = query.has('thumbnail');
  const agentTag = await loadAgent();
  try {
    const hasPublicFolder = settings.publicFolder !== undefined;
    const briefing = { file: file.entry.id, version: settings.versionOf(file), hasPublicFolder };
    const briefed = (caveats: readonly Caveat[]): string => agentTag({ ...briefing, caveats });
    return renderPreview(
      { file, example, agentTag: isThumbnail ? undefined : briefed },
      settings.engine.begin(),
      settings,
    );
  } catch (error) {
    const problem = settings.problemOf(error);
    return isThumbnail ? failedThumbnail(problem.message) : `<!DOCTYPE html>${agentTag({ problem })}`;
  }
}
