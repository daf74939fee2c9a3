import { describe, expect, test } from 'vitest';
import { pages } from './pages.ts';
import { runPage } from './run-page.ts';

// One page alone: npx vitest run test/docs/examples -t docs/modules.md
test.each([...pages])('the examples of %s hold', runPage);

describe('the runner', () => {
  const page = (...fences) => fences.map(([info, code]) => `\`\`\`${info}\n${code}\n\`\`\`\n`).join('');

  test.each([
    ['other HTML', ['pug', 'p a'], ['html', '<p>b</p>']],
    ['a view that fails', ['pug', 'm.no.such'], ['html', '']],
    ['a view that should fail', ['pug', 'p a'], ['text', 'a']],
    ['another message', ['pug', 'm.no.such'], ['text', 'no.such\nsomething else']],
    ['another value', ['js', 'await Promise.resolve([1])'], ['json', '[2]']],
    ['a script that throws', ['js', "views.renderFile('none')"], ['sh', '']],
  ])('refuses %s, and names the line', async (_name, ...fences) => {
    await expect(runPage('page.md', `Text.\n\n${page(...fences)}`)).rejects.toThrow(/^page\.md:3: /);
  });
});
