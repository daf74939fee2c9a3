export { type Edited, editTemplate } from './edit.ts';
export { type ReadOptions, readTemplate } from './read.ts';
