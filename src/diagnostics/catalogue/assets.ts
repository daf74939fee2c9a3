export const assetErrors = {
  STYLE_ERROR: 'A style fence, or a file that it loads, does not compile.',
  STYLE_LANGUAGE: 'A style fence is in a language that has no preprocessor.',
  STYLE_TIMEOUT: 'Sass or PostCSS ran past its time limit.',
  STYLE_SELECTOR: 'A selector cannot be scoped, or misuses `:global`.',
  STYLE_URL_REFUSED:
    'A `url()` names a file that is not an image or a font, or is outside the folders that are served.',
  POSTCSS_CONFIG: 'The PostCSS config is missing, or it or one of its plugins does not load.',
  SCRIPT_ERROR: 'A script fence, or a file that it imports, does not compile.',
  SCRIPT_IMPORT: 'A script imports something that is missing, or that cannot be bundled.',
  SCRIPT_URL_REFUSED: 'A `new URL()` names a `.md` file, a dot file, or a file outside the module roots and packages.',
  SCRIPT_TOP_LEVEL_AWAIT: 'A script uses `await` outside a function.',
  BUNDLER_FAILED: 'esbuild did not start, stopped answering, or could not join scripts that each compile.',
};
