import assert from 'node:assert/strict';
import { parse } from 'parse5';

/** A node as a browser sees it, without comments, the order of attributes, or space between elements. */
function outline({ nodeName, attrs = [], childNodes = [] }) {
  const children = [];
  for (const child of childNodes.filter((node) => node.nodeName !== '#comment')) {
    if (child.nodeName !== '#text') children.push(outline(child));
    else if (typeof children.at(-1) === 'string') children.push(children.pop() + child.value);
    else children.push(child.value);
  }
  return {
    nodeName,
    attributes: Object.fromEntries(attrs.map(({ name, value }) => [name, value])),
    children: children.filter((child) => typeof child !== 'string' || child.trim() !== ''),
  };
}

export function assertSameHtml(actual, expected) {
  assert.deepEqual(outline(parse(actual)), outline(parse(expected)));
}
