import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Api, ApiFailure } from '../../protocol/api.ts';
import type { LanguageApi } from '../../protocol/language.ts';
import type { Workspace } from '../workspace.ts';
import { readJson } from './body.ts';
import { checkRequest, isMethod } from './check-request.ts';
import { checkOrigin, checkToken, Refusal } from './guards.ts';

/** The same file from `src` and from `dist`. */
const PAGE = new URL('../../../../dist/editor/page.html', import.meta.url);
const NONCE_PLACEHOLDER = 'NONCE_OF_THIS_RESPONSE';
const API = '/api/';
const STATUSES: Record<string, number> = { EDIT_CONFLICT: 409, EDIT_UNKNOWN_FILE: 404 };

const ON_EVERY_RESPONSE = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
};

export interface Access {
  readonly origin: string;
  readonly previewOrigin: string;
  readonly token: string;
}

/** The page, the API and the stream of changes. */
export function routes(
  workspace: Workspace,
  code: LanguageApi,
  { origin, previewOrigin, token }: Access,
): RequestListener {
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    checkOrigin(request, origin);
    if (!request.url?.startsWith('/')) throw new Refusal(400, 'The request names no path.');
    const url = new URL(origin + request.url);
    checkToken(request, url, token);

    const route = `${request.method} ${url.pathname}`;
    if (route === 'GET /') return sendPage(response, previewOrigin);
    if (route === 'GET /events') return sendChanges(response, workspace);
    const method = url.pathname.slice(API.length);
    if (!route.startsWith(`POST ${API}`) || !isMethod(method)) throw new Refusal(404, 'There is no such route.');
    const body = await readJson(request);
    checkRequest(method, body);
    const isOfCode = method === 'complete' || method === 'diagnose';
    const result = isOfCode ? await code[method](body as never) : (workspace satisfies Api)[method](body as never);
    sendJson(response, 200, result);
  }

  return (request, response) => {
    for (const [name, value] of Object.entries(ON_EVERY_RESPONSE)) response.setHeader(name, value);
    answer(request, response).catch((error: unknown) => {
      if (!(error instanceof Refusal)) {
        const failure = workspace.failureOf(error);
        const { code } = failure.problem;
        sendJson(response, code === undefined ? 500 : (STATUSES[code] ?? 422), failure);
      } else if (request.headers['sec-fetch-dest'] === 'document') {
        // Someone who has opened an old address reads this in the browser's window.
        response.writeHead(error.status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${error.message}\n`);
      } else {
        const failure: ApiFailure = { problem: { severity: 'error', message: error.message } };
        sendJson(response, error.status, failure);
      }
    });
  };
}

function sendJson(response: ServerResponse, status: number, value: unknown): void {
  const body = JSON.stringify(value);
  response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' }).end(body);
}

function sendPage(response: ServerResponse, previewOrigin: string): void {
  const nonce = randomBytes(18).toString('base64url');
  const page = fs.readFileSync(PAGE, 'utf8').replaceAll(NONCE_PLACEHOLDER, nonce);
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    // Outlines and drop markers are placed by their `style` attributes.
    "style-src-attr 'unsafe-inline'",
    'img-src data:',
    "connect-src 'self'",
    `frame-src ${previewOrigin}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
  response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': policy }).end(page);
}

function sendChanges(response: ServerResponse, workspace: Workspace): void {
  response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('retry: 1000\n\n');
  const stop = workspace.changes.listen((change) => response.write(`data: ${JSON.stringify(change)}\n\n`));
  response.on('close', stop);
}
