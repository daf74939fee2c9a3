import { pages } from './pages.ts';
import { fencesOf } from './read-page.ts';

export const PAGE = 'docs/architecture.md';

/** The module and the view that the page follows from their source to a click. */
export const FILES = Object.fromEntries(
  fencesOf(pages.get(PAGE)).flatMap(({ file, code }) => (file ? [[file, code]] : [])),
);
