// What the editor's parts use to reach the server, and one another.

export { call, problemOf } from './api.ts';
export { beforeAction, select } from './document.ts';
export { edit, redo, undo } from './editing.ts';
export { open } from './navigation.ts';
export { announce, notify, report } from './notices.ts';
