export const templateErrors = {
  PUG_SYNTAX: 'Pug cannot read the template.',
};
