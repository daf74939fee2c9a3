export const engineErrors = {
  UNKNOWN_OPTION: 'An option has a name that Vengeance does not know.',
  INVALID_OPTION: 'An option, or an argument of a method, has a value that it cannot take.',
  VIEW_NOT_FOUND: 'A view is neither a path nor a name in the views folders.',
  FILE_UNREADABLE: 'A file exists but cannot be read.',
  WRONG_KIND: 'A model is called as a module, or a module is used as a model.',
  PACKAGE_NOT_LOADED: 'A part of Vengeance, or a package that it needs, is missing or damaged, as in a bundled app.',
  COMPILE_FAILED: 'A compiler stopped in a way that has no code of its own. The reason is the `cause`.',
  PREPARE_FAILED: '`prepare()` found errors. They are in `errors`.',
  NOT_BUILDABLE: 'A build finds nothing to build, meets code that cannot run in strict mode, or cannot be written.',
};
