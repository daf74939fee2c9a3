import { createHash } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const TOKEN = 'token-for-the-tests-0123456789';
const INLINE_BYTES = 2 ** 20;

/** A server on the loopback address. It keeps its `requests`, and `next` holds handlers that answer once, in turn. */
export async function serve(handle, tls) {
  const requests = [];
  const next = [];
  const listener = async (request, response) => {
    const seen = { method: request.method, url: request.url, headers: request.headers, body: await text(request) };
    requests.push(seen);
    (next.shift() ?? handle)(seen, response);
  };
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`, requests, next };
}

/** Serves `files` by path. They may be changed later. */
export function serveFiles(files, tls) {
  return serve(({ url }, response) => response.writeHead(url in files ? 200 : 404).end(files[url]), tls);
}

export const answer =
  (status, body = {}, headers = {}) =>
  (_, response) =>
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));

const sha1 = (content) => createHash('sha1').update(content).digest('hex');

/** The Gist endpoints as GitHub documents them, under `/api/v3`. Raw files come from a second host. */
export async function github() {
  const gists = new Map();
  const blobs = {};
  const raw = await serveFiles(blobs);

  /** Makes a Gist, or with `id` a revision of one. `null` deletes a file. */
  function put(changes, id = sha1(`gist ${gists.size}`).slice(0, 32), isPublic = false) {
    const gist = gists.get(id) ?? { isPublic, revisions: [] };
    const files = Object.entries({ ...gist.revisions[0]?.files, ...changes }).filter(([, content]) => content !== null);
    const revision = sha1(`${id} ${gist.revisions.length}`);
    gist.revisions.unshift({ revision, files: Object.fromEntries(files) });
    gists.set(id, gist);
    return { id, revision, source: `gist:${id}`, pinned: `gist:${id}@${revision}` };
  }

  function shown(id, { files } = gists.get(id).revisions[0]) {
    const entries = Object.entries(files).map(([filename, content]) => {
      const bytes = Buffer.from(content);
      const path = `/raw/${sha1(bytes)}`;
      blobs[path] = bytes;
      const [size, truncated] = [bytes.length, bytes.length > INLINE_BYTES];
      return [
        filename,
        { filename, size, truncated, raw_url: raw.url + path, content: bytes.toString('utf8', 0, INLINE_BYTES) },
      ];
    });
    return {
      id,
      html_url: `${api.url}/gist/someone/${id}`,
      public: gists.get(id).isPublic,
      history: null,
      truncated: entries.length > 300,
      files: Object.fromEntries(entries.slice(0, 300)),
    };
  }

  function route({ method, url, headers, body }) {
    const [, id, more] = /^\/api\/v3\/gists(?:\/(\w+))?(?:\/(\w+))?(?:\?|$)/.exec(url) ?? [];
    const notFound = answer(404, { message: 'Not Found' });
    if (!headers['user-agent']) return answer(403, { message: 'A User-Agent header is required' });
    if (headers.authorization && headers.authorization !== `Bearer ${TOKEN}`)
      return answer(401, { message: 'Bad credentials' });
    if (method !== 'POST' && !gists.has(id)) return notFound;
    if (method === 'GET') {
      const { revisions } = gists.get(id);
      if (more === 'commits')
        return answer(
          200,
          revisions.map(({ revision }) => ({ version: revision })),
        );
      const found = revisions.find(({ revision }) => more === undefined || revision === more);
      return found ? answer(200, shown(id, found)) : notFound;
    }
    if (!headers.authorization) return answer(401, { message: 'Requires authentication' });
    const sent = JSON.parse(body);
    const changes = Object.entries(sent.files).map(([name, file]) => [name, file === null ? null : file.content]);
    if (
      changes.some(([name, content]) => name.includes('/') || name.startsWith('gistfile') || content?.trim() === '')
    ) {
      return answer(422, { message: 'Validation Failed' });
    }
    return answer(id ? 200 : 201, shown(put(Object.fromEntries(changes), id, sent.public).id));
  }

  const api = await serve((request, response) => route(request)(request, response));
  return { ...api, address: `${api.url}/api/v3`, raw, gists, put };
}
