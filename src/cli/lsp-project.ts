// The process in which `vengeance lsp` compiles one project. Its argument holds that project's flags, as JSON.

import { type OpenedProject, serveProject } from '../lsp/project/serve.ts';
import { openProject } from './project.ts';

// A timer or a promise of the project's own code may fail at any moment.
process.on('uncaughtException', (error) => console.error(error));
// A config file may have imported something that stays open, such as a database.
process.on('disconnect', () => process.exit());

async function open(): Promise<OpenedProject> {
  const project = await openProject(JSON.parse(process.argv[2] ?? '{}'));
  return { engine: await project.engine({ dev: true }, () => {}), namesViews: project.namesViews };
}

serveProject(open());
