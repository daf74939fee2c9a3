import fs from 'node:fs';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { htmlPage, md } from '../support/project.ts';
import { TOKEN } from './github.ts';
import { LOCK, module, snapshot, world } from './support.ts';

const IMAGE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0xff, 0xfe, 13, 10]);
const VIEW = { 'views/index.pug': htmlPage("m.shop.card(product={ name: 'Tea', maker: { name: 'Ann' } })") };

const card = (heading) =>
  md({
    Attributes: 'product: shop.Product',
    Template: `${heading}= $.product.name\ninclude parts/footer\nm.icons(is="star")`,
    Style:
      "@use 'theme';\n@use 'empty';\n@each $n in a, b { .#{$n} { background: url('img/#{$n}.png'); } }\nh2 { @include theme.back('img/logo.svg'); }",
    Scripts: [
      'ts',
      "import Review from 'm:shop.Review';\nimport { twice } from './lib';\nconsole.log(Review, twice(2));",
    ],
  });

const TRAVELS = {
  'modules/_theme.scss': "// @use 'private';\n@forward 'tokens';\n@mixin back($url) { background: url($url); }",
  'modules/tokens/_index.sass': '$gap: 1px',
  'modules/icons/star.md': module('i star'),
  'modules/icons/moon.md': module('i moon'),
  'modules/shop/card.md': card('h2'),
  'modules/shop/_empty.scss': '',
  'modules/shop/img/a.png': IMAGE,
  'modules/shop/img/b.png': Buffer.concat([IMAGE, IMAGE]),
  'modules/shop/img/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>\r\n',
  'modules/shop/lib/index.ts': "import data from '../data.json';\nexport const twice = (n: number) => n * data.by;",
  'modules/shop/data.json': '{ "by": 2 }',
  'modules/shop/parts/footer.pug': 'footer: m.ui.button Buy\ninclude note.txt',
  'modules/shop/parts/note.txt': 'Prix: 3 €',
  'modules/shop/Maker.md': md({ Model: 'name: string' }),
  'modules/shop/Product.md': md({ Model: 'name: string\nmaker: shop.Maker' }),
  'modules/shop/Review.md': md({ Model: 'stars: integer' }),
  'modules/ui/button.md': module('button: slot'),
};
const STAYS = {
  'modules/_private.scss': '$secret: 1;',
  'modules/icons/README.md': '# Icons',
  'modules/ui/unused.md': module('p'),
};

const rendered = (project) => vengeance({ views: project.at('views') }).renderFile('index');

async function succeeds(project, ...args) {
  const result = await project.run(...args);
  expect(result.code, result.stderr).toBe(0);
  expect(result.stdout + result.stderr).not.toContain(TOKEN);
  return result;
}

test('a module is shared, added, rendered, updated, restored and removed', { timeout: 120_000 }, async () => {
  const { hub, project } = await world();
  const author = project({ ...VIEW, ...TRAVELS, ...STAYS });
  const shared = await succeeds(author, 'share', 'shop.card');
  expect(shared.stdout).toContain('Created the secret Gist');
  expect([...hub.gists.values()].map(({ isPublic }) => isPublic)).toEqual([false]);

  const user = project(VIEW);
  const added = await succeeds(user, ...shared.stdout.split('npx vengeance ')[1].trim().split(' '));
  expect(added.stderr).toMatch(/^A module is server code.*\n$/);
  expect(user.list('modules').map((file) => `modules/${file}`)).toEqual(Object.keys(TRAVELS).sort());
  for (const [file, content] of Object.entries(TRAVELS))
    expect(fs.readFileSync(user.at(file))).toEqual(Buffer.from(content));
  expect((await succeeds(user, 'render', 'index')).stdout).toContain(
    '<h2>Tea</h2><footer><button>Buy</button></footer>',
  );
  expect(rendered(user)).toBe(rendered(author));
  const firstLock = user.read(LOCK);

  author.write('modules/shop/card.md', card('h3'));
  author.write('modules/shop/parts/footer.pug', 'footer');
  expect((await succeeds(author, 'share', 'shop.card')).stdout).toContain('Updated the secret Gist');
  const [gist, ...others] = hub.gists.values();
  expect(others).toEqual([]);
  expect(Object.keys(gist.revisions[0].files)).not.toContain('ui.button.md');

  const updated = JSON.parse((await succeeds(user, 'update', '--json')).stdout);
  expect(updated.written).toEqual(['modules/shop/card.md', 'modules/shop/parts/footer.pug']);
  expect(updated.deleted).toEqual(['modules/shop/parts/note.txt', 'modules/ui/button.md']);
  expect(rendered(user)).toBe(rendered(author));

  // The clone has the first lockfile, and must get the first revision.
  const clone = project({ ...VIEW, [LOCK]: firstLock });
  expect(() => rendered(clone)).toThrow('npx vengeance install');
  await succeeds(clone, 'install');
  expect(rendered(clone)).toContain('<h2>Tea</h2><footer><button>Buy</button></footer>');
  expect(clone.read(LOCK)).toBe(firstLock);

  expect(await user.run('remove', 'shop.card')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('views/index.pug'),
  });
  user.write('views/index.pug', 'p');
  await succeeds(user, 'remove', 'shop.card');
  expect(snapshot(user.at('modules'))).toEqual({});
  expect(JSON.stringify([author, user, clone].map(({ root }) => snapshot(root)))).not.toContain(TOKEN);
});
