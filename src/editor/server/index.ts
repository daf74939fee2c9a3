import { randomBytes } from 'node:crypto';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Options } from '../../engine/options.ts';
import { previewHandler } from '../preview/index.ts';
import { CodeHelp } from './code-help.ts';
import { listen } from './http/listen.ts';
import { routes } from './http/routes.ts';
import { Workspace, type WorkspaceSettings } from './workspace.ts';

export interface EditorSettings extends Omit<WorkspaceSettings, 'previewBase'> {
  readonly port: number;
  /** Static files for the previewed pages. */
  readonly publicFolder?: string | undefined;
}

export interface Editor {
  /** The address that opens it, token included. */
  readonly url: string;
  close(): Promise<void>;
}

/** Starts the editor on one loopback port, and its previews on another. */
export async function startEditor({ folder, options, port, publicFolder }: EditorSettings): Promise<Editor> {
  refuseProduction(options);
  const editor = await listen(port);
  const listeners = [editor];
  const stopListening = (): Promise<unknown> => Promise.all(listeners.map((listener) => listener.close()));
  try {
    const preview = await listen(0);
    listeners.push(preview);
    const [token, key] = [secret(), secret()];
    const workspace = new Workspace({ folder, options, previewBase: `${preview.origin}/${key}/` });
    workspace.changes.watch(publicFolder ? [publicFolder] : []);
    const code = new CodeHelp(workspace.compiled, workspace.changes);
    editor.serve(routes(workspace, code, { origin: editor.origin, previewOrigin: preview.origin, token }));
    preview.serve(previewHandler({ ...workspace.compiled.forPreviews, key, publicFolder }));
    const close = async (): Promise<void> => {
      await stopListening();
      code.close();
      workspace.close();
    };
    return { url: `${editor.origin}/?token=${token}`, close };
  } catch (error) {
    await stopListening();
    throw error;
  }
}

function refuseProduction({ dev }: Options): void {
  const isProduction = process.env.NODE_ENV?.trim().toLowerCase() === 'production';
  if (!isProduction && dev !== false) return;
  const sign = isProduction ? 'NODE_ENV is `production`' : 'the config file sets `dev: false`';
  throw new VengeanceError('EDITOR_START', {
    message: `The editor writes code that the server runs, so it does not start in production, and ${sign}.`,
    fix: 'Run it on a development machine, and deploy the files that it writes.',
  });
}

function secret(): string {
  return randomBytes(24).toString('hex');
}
