// These run in the browser, so each stands alone.

/** From before the page is parsed: notes each element that is taken out of it, and each error. */
export function watchStart() {
  const seen = { removed: [], errors: [] };
  const observer = new MutationObserver((records) => {
    for (const { target, removedNodes } of records)
      for (const node of removedNodes) if (node instanceof Element) seen.removed.push([node, target]);
  });
  observer.observe(document, { childList: true, subtree: true });
  addEventListener('error', ({ message }) => seen.errors.push(message));
  Object.assign(window, { seen });
}

/** Acts out each sample's steps, and gives the first fault of each. `served` is the page as the server sent it. */
export async function play({ plays, served, isPretty }) {
  const { seen } = window as never as { seen: { removed: Element[][]; errors: string[] } };

  function describe(root) {
    const ids = new Map();
    const attribute = ({ name, value }) => {
      if (name === 'data-id' && !ids.has(value)) ids.set(value, ids.size);
      return name === 'data-act' ? name : `${name}=${JSON.stringify(name === 'data-id' ? ids.get(value) : value)}`;
    };
    const content = (parent) => [...parent.childNodes].map(one).join('');
    const one = (node) => {
      if (node instanceof Comment) return node.data.startsWith('vg') ? '' : `<!--${node.data}-->`;
      if (node instanceof Text) return node.data.replaceAll('<', '&lt;');
      const inner = content(node);
      // Rows that may come later get the `tbody` that the parser would have made for them.
      if (node.localName === 'tbody' && node.attributes.length === 0) return inner;
      const properties = { input: ['value', 'checked'], textarea: ['value'], option: ['selected'] }[node.localName];
      const parts = [
        node instanceof SVGElement ? `svg:${node.localName}` : node.localName,
        ...[...node.attributes].map(attribute).sort(),
        ...(properties ?? []).map((name) => `.${name}=${JSON.stringify(node[name])}`),
      ];
      return `<${parts.join(' ')}>${inner}</>`;
    };
    // Node and Chromium may have different names for one time zone.
    const text = content(root).replace(/(GMT[+-]\d+) \(.*?\)/g, '$1');
    return isPretty ? text.replace(/\s+/g, ' ') : text;
  }

  const parse = (html) => new DOMParser().parseFromString(html, 'text/html');
  const expectedOf = (html) => describe(parse(`<!doctype html>${html}`).querySelector('main'));
  function difference(actual, expected) {
    if (actual === expected) return undefined;
    let at = 0;
    while (actual[at] === expected[at]) at++;
    const around = (text) => text.slice(Math.max(0, at - 120), at + 120);
    return `\n  shown:    ${around(actual)}\n  expected: ${around(expected)}`;
  }

  function act(element) {
    if (element.dataset.enter === undefined) return element.click();
    const { enter } = element.dataset;
    // Of options with one value, the parser picks the last.
    if (element.options) element.selectedIndex = [...element.options].findLastIndex(({ value }) => value === enter);
    else element.value = enter;
    return element.dispatchEvent(new Event('change'));
  }

  const faults = seen.errors.splice(0).map((message) => ({ namespace: '', fault: `At the start: ${message}` }));
  for (const [node, parent] of seen.removed) {
    const namespace = parent.closest?.('main')?.id ?? '';
    if (!node.isConnected) faults.push({ namespace, fault: `Starting up removed ${node.outerHTML}` });
  }

  const sent = parse(served);
  let visibleChanges = 0;
  for (const { namespace, steps } of plays) {
    const root = document.getElementById(namespace);
    let before = expectedOf(steps[0].html);
    let fault = difference(describe(sent.getElementById(namespace)), before)?.replace(/^/, 'As served:');
    for (const [index, { html, target }] of steps.entries()) {
      if (fault) break;
      if (target !== undefined) act(root.querySelectorAll('[data-act]')[target]);
      // Updates are batched in a microtask, and a select then follows its options in another.
      for (let turn = 0; turn < 5; turn++) await undefined;
      const expected = expectedOf(html);
      if (expected !== before) visibleChanges++;
      before = expected;
      const found = seen.errors.splice(0)[0] ?? difference(describe(root), expected);
      fault = found && `After the targets [${steps.slice(1, index + 1).map((step) => step.target)}]: ${found}`;
    }
    if (fault) faults.push({ namespace, fault });
  }
  return { faults, visibleChanges };
}
