import { expect, test } from 'vitest';
import { sampleLocals } from '../pug/support.ts';
import { render } from './support.ts';

const ENUMS = `
tone:
  enum: [plain, 'a "b" & c', '']
size:
  enum: [0, 2, true, false, null]
many:
  enum: [a, b, c, d, e, f]`;

const TEMPLATES = {
  'a class alone': 'i(class=$.tone)\nb(class=$.size)\nu(class=$.many)',
  'among other classes': 'i.a(class=$.tone class={ on: $.size } class=$.size)\nb(class=$.tone class=$.size)',
  'not escaped': 'i.a(class!=$.tone title!=$.tone)',
  'as attributes': 'i(title=$.tone hidden=$.size aria-busy=$.size style=$["tone"] x=$.many)= $.tone',
  'at the start of a turn': 'each n in [1, 2]\n  i.a(class=$.tone x=$.size)= n',
  'where `$` is another variable': 'each $ in [{ tone: "<other>" }]\n  i(class=$.tone title=$.tone)',
};

const VIEW = `
each tone in ['plain', 'a "b" & c', '', undefined, title, list, map, nothing]
  each size in [0, 2, true, false, null, '2', minusZero, notANumber, objectId]
    m.ui.sample(tone=tone size=size many=tone)`;

test.for(Object.entries(TEMPLATES))('an enum changes no output, whatever is passed: %s', ([_name, Template]) => {
  const withAttributes = (Attributes) =>
    render(VIEW, { 'ui.sample': { Attributes, Template } }, sampleLocals(), { validate: false });
  expect(withAttributes(ENUMS)).toBe(withAttributes('tone: any\nsize: any\nmany: any'));
});

test('a declared value and one that is not are both printed', () => {
  const sample = { Attributes: 'tone:\n  enum: [plain, loud]', Template: 'i.a(class=$.tone title=$.tone)' };
  const view = 'each tone in ["loud", "<odd>"]\n  m.ui.sample(tone=tone)';
  expect(render(view, { 'ui.sample': sample }, {}, { validate: false })).toBe(
    '<i class="a loud" title="loud"></i><i class="a &lt;odd&gt;" title="&lt;odd&gt;"></i>',
  );
});
