import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { commands, type ExtensionContext, type TextDocument, Uri, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

const LANGUAGES = ['markdown', 'jade'];

/** By the path of the command. A workspace may hold projects that each install their own version. */
const clients = new Map<string, LanguageClient>();

export function activate({ subscriptions }: ExtensionContext): void {
  const serveAll = (): void => workspace.textDocuments.forEach(serve);
  subscriptions.push(
    workspace.onDidOpenTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(serveAll),
    commands.registerCommand('vengeance.restart', () => deactivate().then(serveAll)),
  );
  serveAll();
}

export async function deactivate(): Promise<void> {
  const stopping = [...clients.values()].map((client) => client.dispose());
  clients.clear();
  await Promise.allSettled(stopping);
}

function serve({ uri, languageId }: TextDocument): void {
  // The server is the project's own code, and runs the project's config.
  if (!workspace.isTrusted || !LANGUAGES.includes(languageId)) return;
  const command = commandFor(uri);
  if (command === undefined || clients.has(command)) return;

  const isOurs = (params: unknown): boolean => {
    const document: string | undefined = Object(params).textDocument?.uri;
    return document === undefined || commandFor(Uri.parse(document)) === command;
  };
  const client = new LanguageClient(
    'vengeance',
    'Vengeance',
    {
      module: command,
      args: ['lsp'],
      transport: TransportKind.stdio,
      runtime: workspace.getConfiguration('vengeance').get<string>('runtime') || undefined,
    },
    {
      documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })),
      middleware: {
        sendRequest: async (type, params, token, next) =>
          isOurs(params) ? next(type, params, token) : (null as never),
        sendNotification: async (type, next, params) => (isOurs(params) ? next(type, params) : undefined),
      },
    },
  );
  clients.set(command, client);
  // The client shows why it could not start.
  client.start().catch(() => {});
}

/** The `vengeance` command that a file of the workspace would get from its project, if that installs one. */
function commandFor(uri: Uri): string | undefined {
  if (uri.scheme !== 'file' || !workspace.getWorkspaceFolder(uri)) return undefined;
  try {
    const manifest = createRequire(uri.fsPath).resolve('vengeance/package.json');
    return path.resolve(manifest, '..', JSON.parse(fs.readFileSync(manifest, 'utf8')).bin.vengeance);
  } catch {
    return undefined;
  }
}
