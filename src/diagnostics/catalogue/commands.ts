export const commandErrors = {
  CONFIG_FAILED: 'The config file is missing, throws, exports no options, or is one of several.',
  FOLDER_NOT_FOUND:
    'A folder that `check`, `types` or `prepare()` should read does not exist, or `check` found nothing.',
  TYPE_MISMATCH: '`check --types` found a value whose type does not fit its use.',
  TYPESCRIPT_MISSING: '`check --types` found no TypeScript in the project, or a version that it cannot use.',
  TYPESCRIPT_FAILED: 'TypeScript could not read `tsconfig.json`, or did not run.',
  NAME_TAKEN: '`new` would overwrite or hide a file.',
  DATA_INVALID: 'The `--data` of `render` is missing, or is not a JSON or YAML mapping.',
  OUTPUT_CLASH: '`render` has two things for one file, or `render` or `types` may not write over a file.',
};
