import { type CallStep, VengeanceError } from '../../diagnostics/error.ts';

const MOST_NAMED = 10;

/** For a failure that no caller will hear of, since the page goes on without the part. */
export function logFailure(error: VengeanceError): void {
  console.error(`vengeance: ${error.message}`);
}

/** What `let:error` gets, and so may be printed. Our own errors quote source code, which must stay on the server. */
export function shownError(error: VengeanceError): unknown {
  if (error.code === 'TEMPLATE_THREW' && !(error.cause instanceof VengeanceError)) return error.cause;
  return Object.assign(new Error(VengeanceError.problemOf(error).message), { code: error.code });
}

export function timedOut(milliseconds: number, loading: readonly string[], chain: readonly CallStep[]): VengeanceError {
  return new VengeanceError('RENDER_TIMEOUT', {
    message: `The render did not finish within ${milliseconds} ms. Still loading: ${listOf(loading)}.`,
    fix: 'Make that load end, or raise the option `renderTimeout`.',
    ...fromTag(chain),
  });
}

/** `twin` is the method to call instead. */
export function mustWait(twin: string, loading: readonly string[], chain: readonly CallStep[]): VengeanceError {
  return new VengeanceError('RENDER_MUST_WAIT', {
    message: `This render is synchronous, and would have to wait for ${listOf(loading)}.`,
    fix: `Call \`${twin}\`, and await its result.`,
    ...fromTag(chain),
  });
}

function fromTag([tag, ...chain]: readonly CallStep[]): { at: CallStep['at'] | undefined; chain: CallStep[] } {
  return { at: tag?.at, chain };
}

function listOf(names: readonly string[]): string {
  const distinct = [...new Set(names)].map((name) => `\`${name}\``);
  const hidden = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join(', ') + (hidden > 0 ? ` and ${hidden} more` : '');
}
