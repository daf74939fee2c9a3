export const commandErrors = {
  CONFIG_FAILED: 'The config file is missing, throws, exports no options, or is one of several.',
  FOLDER_NOT_FOUND: 'A folder that `check` or `prepare()` should read does not exist, or `check` found nothing.',
  NAME_TAKEN: '`new` would overwrite or hide a file.',
  DATA_INVALID: 'The `--data` of `render` is missing, or is not a JSON or YAML mapping.',
  OUTPUT_CLASH: '`render` has two things for one file, or would write over one of its own inputs.',
};
