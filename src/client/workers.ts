// A browser starts a worker only from the page's own origin. Code from anywhere else needs a URL that the page makes.

/** The URL to start a served worker from: its own, or that of one line which loads it from the other origin. */
export function servedWorker(url: URL, isModule: boolean, isShared: boolean): string {
  if (url.origin === location.origin) return url.href;
  const literal = JSON.stringify(url.href);
  return embeddedWorker(isModule ? `import ${literal}` : `importScripts(self.v$scriptUrl = ${literal})`, isShared);
}

/**
 * Tabs share a worker only if they give the same URL, and a `blob:` URL is new each time. And a page with no origin,
 * such as one opened from a file, cannot load a module from its own `blob:` URL.
 */
export function embeddedWorker(code: string, isShared: boolean): string {
  const type = 'text/javascript;charset=utf-8';
  return isShared || self.origin === 'null'
    ? `data:${type},${encodeURIComponent(code)}`
    : URL.createObjectURL(new Blob([code], { type }));
}
