export const moduleErrors = {
  NOT_A_MODULE: 'The file has no Template, Style, Scripts or Model section.',
};
