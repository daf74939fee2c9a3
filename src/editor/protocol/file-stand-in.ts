/** JSON has no files, so sample data and a model's trial form describe one under this key, which no field can have. */
export const FILE_KEY = '[file]';

export type FileStandIn = { [FILE_KEY]: { name: string; type: string; size: number } };
