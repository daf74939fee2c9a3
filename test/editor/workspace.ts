import fs from 'node:fs';
import { onTestFinished } from 'vitest';
import { Workspace } from '../../src/editor/server/workspace.ts';
import { cliProject } from '../cli/support.ts';
import { thrownBy } from '../support/project.ts';

/** The editor's logic on a temporary project, with no HTTP. Paths in `views` and `modules` start at the project. */
export function workspaceOf(files = {}, options = {}) {
  return workspaceIn(cliProject(files), options);
}

export function workspaceIn(project, { views = ['views'], modules = ['modules'], ...options } = {}) {
  const roots = modules.map((root) => (root.startsWith('pkg:') ? root : project.at(root)));
  const workspace = new Workspace({
    folder: project.root,
    options: { ...options, views: views.map(project.at), modules: roots },
    previewBase: '',
  });
  onTestFinished(() => workspace.changes.close());

  /** By a file's path or its name. */
  const summary = (name) => workspace.project().files.find((file) => file.path === name || file.name === name);
  const open = (name) => workspace.open({ file: summary(name).id });
  const editWith = (extras, name, ...edits) => {
    const { file, version } = open(name);
    return workspace.edit({ file: file.id, version, edits, ...extras });
  };
  return {
    ...project,
    workspace,
    summary,
    open,
    editWith,
    edit: (name, ...edits) => editWith({}, name, ...edits),
    type: (name, text, merge?) => editWith({ merge }, name, { type: 'setSource', text }),
    /** What the interface would be told. Fails the test if `action` succeeds. */
    failure: (action) => workspace.failureOf(thrownBy(action)),
    bytes: (name) => fs.readFileSync(project.at(name)),
    /** Every file with its bytes, and every folder. */
    snapshot: () =>
      Object.fromEntries(
        fs.readdirSync(project.root, { recursive: true }).map((name) => {
          const isFile = fs.lstatSync(project.at(name)).isFile();
          return [name, isFile ? fs.readFileSync(project.at(name), 'latin1') : null];
        }),
      ),
  };
}
