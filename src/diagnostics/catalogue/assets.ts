export const assetErrors = {
  STYLE_ERROR: 'A style fence, or a file that it loads, does not compile.',
};
