import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isInside } from '../files/paths.ts';
import { realPath } from '../files/real-path.ts';
import { markdown, quickFixesFor, toCompletionList, toDiagnostic, toWorkspaceEdit } from './convert.ts';
import type { Answer, Further, Published, Question } from './messages.ts';
import { fileOf, Places } from './places.ts';
import { type ProjectSettings, Projects } from './projects.ts';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.', '(', '"', "'", ':'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/**
 * Speaks the Language Server Protocol on standard input and output, until the client ends the process. It compiles
 * nothing itself: it finds the project of each file, and translates between the client and that project's process.
 */
export function startServer(settings: ProjectSettings, version: string): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const documents = new lsp.TextDocuments(TextDocument);
  const places = new Places(documents);
  const projects = new Projects(settings, publish);
  let client: lsp.ClientCapabilities = {};
  let shown: readonly string[] = [];

  function publish({ file, version, diagnostics }: Published): void {
    if (file === undefined) {
      const fresh = diagnostics.filter(({ message }) => !shown.includes(message));
      shown = diagnostics.map(({ message }) => message);
      for (const { severity, message, fix = '' } of fresh) {
        const type = severity === 'error' ? lsp.MessageType.Error : lsp.MessageType.Warning;
        void connection.sendNotification(lsp.ShowMessageNotification.type, {
          type,
          message: `Vengeance: ${message} ${fix}`.trim(),
        });
      }
      return;
    }
    const uri = places.uriOf(file);
    // The text has changed since, and its own diagnostics are on their way.
    if (version !== undefined && version < (documents.get(uri)?.version ?? version)) return;
    const converted = diagnostics.flatMap((one) =>
      one.range ? toDiagnostic(one, places.rangeOf(uri, one.range)) : [],
    );
    void connection.sendDiagnostics({ uri, version, diagnostics: converted });
  }

  async function ask<Name extends Question>(
    name: Name,
    { textDocument: { uri }, position }: lsp.TextDocumentPositionParams,
    ...further: Further<Name>
  ): Promise<Answer<Name>> {
    const file = fileOf(uri);
    const project = file === undefined ? undefined : await projects.ownerOf(file);
    return file && project ? project.ask(name, file, places.caretOf(uri, position), further) : null;
  }

  function setFolders(folders: readonly string[]): void {
    places.folders = folders;
    projects.trusted = [...folders, process.cwd()];
  }

  const foldersIn = (uris: readonly { uri: string }[]): string[] => uris.flatMap(({ uri }) => fileOf(uri) ?? []);
  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities ?? {};
    setFolders(foldersIn(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])));
    return { capabilities: CAPABILITIES, serverInfo: { name: 'vengeance', version } };
  });
  connection.onInitialized(() => {
    connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) => {
      setFolders([...places.folders.filter((folder) => !foldersIn(removed).includes(folder)), ...foldersIn(added)]);
      projects.stop((folder) => projects.trusted.map(realPath).some((one) => one === folder || isInside(one, folder)));
    });
  });
  process.once('exit', () => projects.stop());

  documents.onDidChangeContent(({ document }) => {
    const file = fileOf(document.uri);
    if (file) projects.take({ file, text: document.getText(), version: document.version });
  });
  documents.onDidClose(({ document }) => {
    const file = fileOf(document.uri);
    if (file) projects.take({ file });
  });
  documents.onDidSave(() => projects.saved());
  connection.onDidChangeWatchedFiles(() => projects.saved());

  connection.onCompletion(async (request) => {
    const completions = await ask('complete', request);
    return completions && toCompletionList(completions, request.position);
  });
  connection.onHover(async (request) => {
    const hover = await ask('hover', request);
    return (
      hover && { contents: markdown(hover.markdown), range: places.rangeOf(request.textDocument.uri, hover.range) }
    );
  });
  connection.onDefinition(async (request) => {
    const found = (await ask('definitions', request)) ?? [];
    if (!client.textDocument?.definition?.linkSupport) return found.map(({ to }) => places.locationOf(to));
    return found.map(({ from, to }) => {
      const { uri, range } = places.locationOf(to);
      return lsp.LocationLink.create(uri, range, range, places.rangeOf(request.textDocument.uri, from));
    });
  });
  connection.onReferences(async (request) => {
    const found = await ask('references', request, request.context?.includeDeclaration ?? false);
    return found?.map((range) => places.locationOf(range));
  });
  connection.onPrepareRename(async (request) => {
    const found = await ask('renamable', request);
    return found && { range: places.rangeOf(request.textDocument.uri, found.range), placeholder: found.name };
  });
  connection.onRenameRequest(async (request) => {
    const renaming = await ask('rename', request, request.newName);
    // A client that says nothing of its abilities is given the benefit of the doubt.
    const abilities = client.workspace?.workspaceEdit;
    if (renaming?.moves.length && abilities && !abilities.resourceOperations?.includes('rename')) {
      const message = 'A module is renamed with its file, and this editor lets no language server rename a file.';
      throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, message);
    }
    return renaming && toWorkspaceEdit(renaming, places, (uri) => documents.get(uri)?.version ?? null);
  });
  connection.onCodeAction(({ textDocument, context }) => quickFixesFor(textDocument.uri, context.diagnostics));

  documents.listen(connection);
  connection.listen();
}
