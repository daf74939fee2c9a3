/** Gives a set that gets the path of each linked file that the preview's own server does not have. */
export function watchMissingFiles(): ReadonlySet<string> {
  const paths = new Set<string>();
  const note = ({ target }: Event): void => {
    const { href, src } = Object(target);
    const address = href || src;
    // Not by origins, as a sandboxed page has none.
    const isOwn = typeof address === 'string' && address.startsWith(`${location.protocol}//${location.host}/`);
    if (isOwn) paths.add(asWritten(target as Element));
  };
  document.addEventListener('error', note, true);
  return paths;
}

function asWritten(element: Element): string {
  return element.getAttribute('href') ?? element.getAttribute('src') ?? '';
}
