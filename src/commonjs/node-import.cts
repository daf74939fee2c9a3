// Jest refuses an `import()` in the code that it runs. Node loads this file itself, so this one works.
const nodeImport = (url: string): Promise<unknown> => import(url);

// @ts-expect-error This syntax is not erasable, and only it gives a CommonJS module a type.
export = nodeImport;
