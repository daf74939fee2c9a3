import type { IncomingMessage } from 'node:http';
import { attempt } from '../../../diagnostics/outcome.ts';
import { Refusal } from './guards.ts';

/** Room for the largest module file, with JSON's escapes. */
const MOST_MEGABYTES = 8;
const MOST_LEVELS = 200;

/** The JSON that a request holds. No form on another site can send this type without asking first. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  if (request.headers['content-type']?.split(';')[0]?.trim().toLowerCase() !== 'application/json') {
    throw new Refusal(415, 'Send the request as `application/json`.');
  }
  const chunks: Buffer[] = [];
  let size = 0;
  // Read to its end, since a client that is still sending would miss the answer.
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MOST_MEGABYTES * 2 ** 20) chunks.push(chunk);
  }
  if (size > MOST_MEGABYTES * 2 ** 20) throw new Refusal(413, `The limit for a request is ${MOST_MEGABYTES} MB.`);

  const decoder = new TextDecoder('utf-8', { fatal: true });
  const { value: body, error } = attempt<unknown>(() => JSON.parse(decoder.decode(Buffer.concat(chunks))));
  if (error) throw new Refusal(400, 'The request is not JSON in UTF-8.');
  if (isDeeperThan(MOST_LEVELS, body)) throw new Refusal(400, `The limit for nesting is ${MOST_LEVELS} levels.`);
  return body;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}
