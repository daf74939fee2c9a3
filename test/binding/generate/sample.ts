import { md } from '../../support/project.ts';
import { live } from '../support.ts';
import { newModule } from './composition.ts';
import { DECLARED_FIELDS, declarations, FIELDS, stateCode } from './data.ts';
import { button } from './elements.ts';
import { expression, SHARED } from './expressions.ts';
import { block } from './markup.ts';
import { randomOf } from './random.ts';
import { indented, liveText, plainText } from './twins.ts';

/** A few modules in a namespace of their own, their static twins, a call for a view, and the data to start with. */
export function generateSample(seed) {
  const random = randomOf(seed);
  const namespace = `s${seed}`;
  const sample = { namespace, modules: [] };
  const isDeclared = random.chance(0.4);

  // With few variables, a change is likely to show.
  const fields = Object.entries(FIELDS).filter(([name]) => ['main', 'items'].includes(name) || random.chance(0.7));
  const variables = [
    { code: '$.label', type: 'constant' },
    ...(random.chance(0.25) ? [{ code: `$store.${namespace}.count`, type: 'number', isWritable: true }] : []),
    ...fields.map(([name, type]) => ({ code: `$.${name}`, type, isWritable: true })),
  ];
  const module = newModule(sample, 'top', variables, { isTop: true, isDeclared });
  const scope = { random, sample, module, variables, place: 'flow', depth: 4 };
  const hasSlot = random.chance(0.15);
  const body = block(scope, 3);
  const shown = variables.filter(({ code, type }) => type === 'item' || body.join().includes(code));
  module.lines = [
    ...body,
    ...(hasSlot ? [`if ${expression(scope, 'boolean', 1)}`, '  slot'] : []),
    ...random.some(2, 5, () => button({ ...scope, variables: shown })).flat(),
  ];

  const { attributes, model } = declarations(namespace);
  const styled = sample.modules.filter(() => random.chance(0.2));
  const filesOf = (read) => ({
    ...(isDeclared && { [`modules/${namespace}/Item.md`]: md({ Model: ['json', JSON.stringify(model)] }) }),
    ...Object.fromEntries(
      sample.modules.map((it) => {
        const Template = read([...it.mixins, ...it.lines].join('\n'));
        const shared = Object.keys(SHARED).filter((name) => Template.includes(`${name}(`));
        const file = live({
          Template,
          ...(it.isDeclared && { Attributes: ['json', JSON.stringify(attributes)] }),
          ...(it.defaults && { Defaults: it.defaults }),
          ...(styled.includes(it) && { Style: ['css scoped', '.k { color: red; }'] }),
          ...(shared.length > 0 && { shared: shared.map((name) => SHARED[name]).join('\n') }),
          ...(read === liveText && it.setup.length > 0 && { setup: it.setup.join('\n') }),
        });
        return [`modules/${namespace}/${it.name}.md`, file];
      }),
    ),
  });

  const files = filesOf(liveText);
  const state = stateCode(random, Object.values(files).join().includes('.note'));
  const names = [...Object.keys({ ...FIELDS, ...DECLARED_FIELDS }), 'next', 'label', 'password', 'token', 'vault'];
  const from = `states.${namespace}`;
  const passed = random.chance(0.5) ? `&attributes(${from})` : `(${names.map((name) => `${name}=${from}.${name}`)})`;
  const tag = [`m.${namespace}.top${passed}`, ...(hasSlot ? ['  em= user.name'] : [])];
  return {
    namespace,
    random,
    files,
    twinFiles: filesOf(plainText),
    moduleCount: sample.modules.length,
    view: [`main#${namespace}`, ...indented(tag)],
    stateCode: state,
    makeState: new Function(state),
  };
}
