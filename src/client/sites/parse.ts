/** The SVG or MathML element that a node stands in, if it does. */
export function foreignParent({ parentElement }: Node): Element | undefined {
  return parentElement && !(parentElement instanceof HTMLElement) ? parentElement : undefined;
}

/** A holder of the nodes that `html` would give beside `neighbour`. Its scripts never run. */
export function parse(html: string, neighbour: Node): ParentNode {
  const holder = (foreignParent(neighbour)?.cloneNode() ?? document.createElement('template')) as HTMLTemplateElement;
  holder.innerHTML = html;
  const parsed = holder.content ?? holder;
  // A template is parsed as if scripts were off, which makes elements of what a `noscript` holds.
  for (const inert of parsed.querySelectorAll('noscript')) inert.textContent = inert.innerHTML;
  return parsed;
}
