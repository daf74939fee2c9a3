import { expect, test } from 'vitest';
import { editTemplate } from '../../../src/editor/edits/pug/index.ts';
import { md, thrownBy } from '../../support/project.ts';
import { runsOf } from '../runs.ts';

export const settings = runsOf(40, 1);

/** The module `test.box`, which takes whatever a generated edit gives it. */
export const BOX = md({ Template: 'div&attributes(attributes)\n  slot\n  slot(name="side")' });

export function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error.code !== 'EDIT_REFUSED') throw error;
    return undefined;
  }
}

export const element = (name, more = {}) => ({ kind: 'element', name, ...more });
export const inside = (node, more = {}) => ({ where: 'inside', node, ...more });
export const above = (node) => ({ where: 'before', node });
export const below = (node) => ({ where: 'after', node });

export function allNodes(nodes) {
  return nodes.flatMap((node) => [node, ...allNodes(node.children)]);
}

/** One test for each `[text, edit, expected text, node to select]`, and the same again with a BOM and CRLF. */
export function edits(cases, kind = 'view') {
  test.for(Object.entries(cases))('%s', ([_name, [text, edit, expected, select]]) => {
    const result = editTemplate(text, kind, edit);
    expect(result.text).toBe(expected);
    if (select !== undefined) expect(result.select).toBe(select);
    const saved = (plain) => `\uFEFF${plain.replaceAll('\n', '\r\n')}`;
    if (text.includes('\n')) expect(editTemplate(saved(text), kind, edit).text).toBe(saved(expected));
  });
}

/** One test for each `[text, edit, part of the reason]`. */
export function refusals(cases, kind = 'view') {
  test.for(Object.entries(cases))('refuses %s', ([_name, [text, edit, reason]]) => {
    const error = thrownBy(() => editTemplate(text, kind, edit));
    expect(error.message).toContain(reason);
    expect(error.code).toBe('EDIT_REFUSED');
  });
}
