import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf, VengeanceError } from '../../../diagnostics/error.ts';
import { isOwnHost } from './guards.ts';

const LOOPBACK = '127.0.0.1';

export interface LoopbackServer {
  readonly origin: string;
  /** Requests that name another host never reach the handler. */
  serve(handler: RequestListener): void;
  close(): Promise<void>;
}

/** Takes a port of the loopback address. With 0, any free one. */
export async function listen(port: number): Promise<LoopbackServer> {
  const server = createServer();
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, LOOPBACK, resolve));
  } catch (cause) {
    const isBusy = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new VengeanceError('EDITOR_START', {
      message: isBusy ? `Port ${port} is in use.` : `The editor cannot listen on port ${port}: ${messageOf(cause)}.`,
      fix: 'Choose another with `--port`. With `--port 0`, a free one is picked.',
      cause,
    });
  }
  const { origin } = new URL(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}`);
  return {
    origin,
    serve(handler) {
      server.on('request', (request, response) => {
        if (isOwnHost(request, origin)) return handler(request, response);
        response.writeHead(403, { 'Content-Type': 'text/plain; charset=utf-8', 'X-Content-Type-Options': 'nosniff' });
        response.end(`This server answers only as ${origin}.\n`);
      });
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
