export { type Edited, editTemplate } from './edit.ts';
export type { ExtractionContext } from './extract/arguments.ts';
export { extractModule } from './extract/index.ts';
export { type ModuleLayout, newPage, type ViewLayout } from './new-page.ts';
export { type ReadOptions, readTemplate } from './read.ts';
export { renameArgument, renameArgumentInCalls } from './rename.ts';
