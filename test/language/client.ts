import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { BIN } from '../cli/support.ts';

/** Starts the built server in a project, and talks to it as a code editor does. Files go by their paths from `root`. */
export async function connect({ root, at }, { args = [], capabilities = {}, cwd = root } = {}) {
  const child = spawn(process.execPath, [BIN, 'lsp', '--stdio', ...args], { cwd });
  onTestFinished(() => void child.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uri = (name) => pathToFileURL(at(name)).href;
  const [published, versions] = [new Map(), new Map()];
  const heard = { messages: [], stderr: '', faults: [] };
  child.stderr.on('data', (text) => {
    heard.stderr += text;
  });
  connection.onError((error) => heard.faults.push(error));
  connection.onNotification('textDocument/publishDiagnostics', (notice) => void published.set(notice.uri, notice));
  connection.onNotification('window/showMessage', ({ message }) => void heard.messages.push(message));
  connection.listen();
  const workspaceFolders = [{ uri: pathToFileURL(root).href, name: 'site' }];
  await connection.sendRequest('initialize', { processId: process.pid, capabilities, workspaceFolders });
  await connection.sendNotification('initialized', {});

  const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });
  return {
    connection,
    heard,
    published,
    uri,
    eventually,
    /** Opens a file with this text, or replaces its text. `range` makes the change an incremental one. */
    type(name, text, range) {
      const version = (versions.get(name) ?? 0) + 1;
      versions.set(name, version);
      const textDocument = { uri: uri(name), version };
      return version === 1
        ? connection.sendNotification('textDocument/didOpen', {
            textDocument: { ...textDocument, languageId: '', text },
          })
        : connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text, range }] });
    },
    close(name) {
      versions.delete(name);
      return connection.sendNotification('textDocument/didClose', { textDocument: { uri: uri(name) } });
    },
    ask: (method, name, line, character, more) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uri(name) },
        position: { line, character },
        ...more,
      }),
    /** What a file comes to show for its latest text, as `line:character message` without the fix. */
    diagnostics: (name) =>
      eventually(() => {
        const { version, diagnostics } = published.get(uri(name)) ?? {};
        if (versions.has(name) && version !== versions.get(name)) return undefined;
        return diagnostics?.map(
          ({ range: { start }, message }) => `${start.line}:${start.character} ${message.split('\n')[0]}`,
        );
      }),
    async shutDown() {
      await connection.sendRequest('shutdown');
      void connection.sendNotification('exit');
      // The pipes close only when the projects' processes have ended too.
      return (await once(child, 'close'))[0];
    },
  };
}
