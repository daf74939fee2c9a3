import type { ApiFailure, ChangeNotice, OpenDocument } from '../../protocol/api.ts';
import type { EditorProblem } from '../../protocol/files.ts';
import type { WholeApi } from '../../protocol/language.ts';
import { state } from './state.ts';

const token = new URLSearchParams(location.search).get('token') ?? '';

export const UNREACHABLE = 0;
export const CONFLICT = 409;
export const REFUSED = 422;

/** Why something was not done. It has no `status` if the server was not asked. */
export type Failure = EditorProblem & { readonly status?: number };

/** A call that the server refused, or never answered. */
export class CallError extends Error {
  readonly status: number;
  readonly problem: EditorProblem;
  readonly document: OpenDocument | undefined;

  constructor(status: number, { problem, document }: ApiFailure) {
    super(problem.message);
    this.status = status;
    this.problem = problem;
    this.document = document;
  }
}

export function problemOf(error: unknown): Failure {
  if (error instanceof CallError) return { ...error.problem, status: error.status };
  return { severity: 'error', message: String(error) };
}

/** Rejects with a `CallError`. */
export async function call<Name extends keyof WholeApi>(
  name: Name,
  request: Parameters<WholeApi[Name]>[0],
): Promise<Awaited<ReturnType<WholeApi[Name]>>> {
  const json = JSON.stringify(request);
  let response: Response;
  let body: unknown;
  try {
    response = await fetch(`/api/${name}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: json,
      // A save then outlives the tab. Browsers allow that only for small bodies.
      keepalive: name === 'edit' && json.length < 16_000,
    });
    if (response.status !== 401) body = await response.json();
  } catch {
    throw unreachable('lost');
  }
  if (response.status === 401) throw unreachable('replaced');
  state.connection = 'open';
  if (!response.ok) throw new CallError(response.status, body as ApiFailure);
  return body as Awaited<ReturnType<WholeApi[Name]>>;
}

function unreachable(connection: 'lost' | 'replaced'): CallError {
  state.connection = connection;
  return new CallError(UNREACHABLE, {
    problem: { severity: 'error', message: 'The editor’s server cannot be reached.' },
  });
}

/** `connected` runs each time that the stream opens, since changes may have been missed until then. */
export function listen(connected: () => void, changed: (change: ChangeNotice) => void): void {
  let events = connect(connected, changed);
  // A browser has six connections to a server for all its tabs, so those that are hidden give theirs up.
  document.addEventListener('visibilitychange', () => {
    events.close();
    if (!document.hidden) events = connect(connected, changed);
  });
}

function connect(connected: () => void, changed: (change: ChangeNotice) => void): EventSource {
  const events = new EventSource(`/events?token=${encodeURIComponent(token)}`);
  events.onopen = () => {
    state.connection = 'open';
    connected();
  };
  events.onmessage = ({ data }) => changed(JSON.parse(data));
  events.onerror = () => {
    // The browser keeps trying while nothing answers, and gives up once it is refused.
    state.connection = events.readyState === EventSource.CLOSED ? 'replaced' : 'lost';
  };
  return events;
}
