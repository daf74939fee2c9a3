import { MAX_MODULE_BYTES } from '../../modules/read.ts';
import { failed, type Network, send } from '../net/http.ts';
import { nameOf } from '../paths.ts';
import { isHtmlPage } from './html-page.ts';
import type { SourceReader } from './reader.ts';

/** Stands for the folder of a file at the top of its site. */
const NO_FOLDER = '-';
/** Object stores say 403 for a file that is not there. */
const ABSENT = [403, 404, 410];

/** One module. The files that it names are fetched from beside it, as a browser would. */
export function urlReader(address: string, network: Network): SourceReader {
  const url = new URL(address);
  const [base, above] = url.pathname
    .split('/')
    .reverse()
    .map((step) => step.replace(/^\.*$/, NO_FOLDER));
  const folder = above ?? NO_FOLDER;
  const main = `${folder}/${base}`;
  const urlOf = (path: string): URL => {
    const relative = path.startsWith(`${folder}/`) ? `./${path.slice(folder.length + 1)}` : `../${path}`;
    return path === main ? url : new URL(relative.split('/').map(encodeURIComponent).join('/'), url);
  };
  return {
    location: address,
    revision: null,
    entries: [{ name: nameOf(base ?? '') ?? nameOf(main), path: main }],
    find: () => undefined,
    namesIn: () => [],
    list: () => [],
    async read(path, isGuess = false) {
      const request = { url: urlOf(path), limit: MAX_MODULE_BYTES };
      const { status, body } = await send(request, network);
      if (isGuess && ABSENT.includes(status)) return undefined;
      if (status !== 200) throw failed(request, `answered ${status}`);
      // Some sites answer every address with their home page.
      return isGuess && isHtmlPage(body) && !/\.html?$/i.test(path) ? undefined : body;
    },
  };
}
