import { assetErrors } from './assets.ts';
import { bindingErrors } from './binding.ts';
import { commandErrors } from './commands.ts';
import { editorErrors } from './editor.ts';
import { engineErrors } from './engine.ts';
import { moduleErrors } from './modules.ts';
import { schemaErrors } from './schema.ts';
import { sharingErrors } from './sharing.ts';
import { templateErrors } from './templates.ts';

/** Every error code with its meaning, by area. The reference in `docs/errors.md` is generated from it. */
export const catalogue = {
  'Options and files': engineErrors,
  'Module files': moduleErrors,
  Templates: templateErrors,
  'Styles and scripts': assetErrors,
  'Attributes and models': schemaErrors,
  Binding: bindingErrors,
  Commands: commandErrors,
  Sharing: sharingErrors,
  Editor: editorErrors,
};

type KeysOfEach<T> = T extends unknown ? keyof T : never;

export type ErrorCode = KeysOfEach<(typeof catalogue)[keyof typeof catalogue]>;
