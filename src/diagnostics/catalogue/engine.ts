export const engineErrors = {
  FILE_UNREADABLE: 'A file exists but cannot be read.',
};
