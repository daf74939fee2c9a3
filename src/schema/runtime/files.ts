import { type AjvFailure, failure } from './failures.ts';

/** A `File`, or what an upload middleware makes of one. */
interface FileLike {
  readonly name?: string;
  readonly type?: string;
  readonly size?: number;
  readonly originalname?: string;
  readonly mimetype?: string;
  readonly fieldname?: string;
}

/** Multer's files are plain objects, which a visitor could also post. Only those that the app handed over count. */
const uploads = new WeakSet<object>();

/** Also true for a `File` from another realm. No parser of bodies can make an object with that tag. */
export function isFile(value: unknown): boolean {
  return uploads.has(value as object) || Object.prototype.toString.call(value) === '[object File]';
}

/** Takes `req.file` or `req.files` as files, and gives each with the name of its input. */
export function adoptUploads(files: unknown, name = ''): [name: string, file: object][] {
  if (typeof files !== 'object' || files === null) return [];
  if (Array.isArray(files)) return files.flatMap((file) => adoptUploads(file, name));
  const { fieldname = name, mimetype } = files as FileLike;
  if (typeof mimetype !== 'string' && !isFile(files)) {
    return Object.entries(files).flatMap(([key, inner]) => adoptUploads(inner, key));
  }
  uploads.add(files);
  return [[fieldname, files]];
}

/** An empty file input posts a file with no name and no content. */
export function isEmptyFile({ size, name, originalname }: FileLike): boolean {
  return size === 0 && !name && !originalname;
}

/** The keyword for `accept` and `maxBytes`. Like an input's own `accept`, it goes by the name and type that are claimed. */
export function fileFailures(file: FileLike, [accept, maxBytes]: readonly [string?, number?]): AjvFailure[] | null {
  if (!isFile(file)) return null;
  const name = (file.originalname ?? file.name ?? '').toLowerCase();
  const [type = ''] = (file.mimetype ?? file.type ?? '').toLowerCase().split(/\s*;/);
  const takes = (kind: string): boolean =>
    kind.startsWith('.') ? name.endsWith(kind) : [type, type.replace(/\/.*/, '/*'), '*/*'].includes(kind);
  if (accept && !accept.split(',').some(takes)) return [failure('accept', { limit: accept })];
  // A storage engine that gives no size must not get past the limit.
  const isTooLarge = typeof maxBytes === 'number' && !(Number(file.size) <= maxBytes);
  return isTooLarge ? [failure('maxBytes', { limit: maxBytes })] : null;
}
