const FENCE = '```';

const fence = (info: string, ...lines: string[]): string => [FENCE + info, ...lines, FENCE].join('\n');

/** A module that renders with no arguments. */
export function starterModule(name: string): string {
  return document(name, 'Say here what it shows, and when to use it.', {
    Attributes: fence('yaml', 'title:', '  type: string', `  default: '${name}'`, '  description: The heading.'),
    Style: fence(
      'scss scoped',
      'section {',
      '  padding: 1rem;',
      '  border: 1px solid;',
      '',
      '  h2 { margin: 0; }',
      '}',
    ),
    Template: fence('pug', 'section', '  h2= $.title', '  slot'),
    Examples: fence('pug', `m.${name}(title="Hello")`, '  p Children go where the slot is.'),
  });
}

/** A module that writes the document, for pages to start from. */
export function starterLayout(name: string): string {
  return document(name, 'The document around each page. The page goes where the slot is.', {
    Attributes: fence('yaml', 'title:', '  type: string', "  description: Shown in the browser's tab."),
    Style: fence(
      'scss scoped',
      'body {',
      '  margin: 0;',
      '  font-family: system-ui, sans-serif;',
      '  line-height: 1.5;',
      '}',
      '',
      'main {',
      '  max-width: 60rem;',
      '  margin: 0 auto;',
      '  padding: 2rem 1rem;',
      '}',
    ),
    Template: fence(
      'pug',
      'doctype html',
      'html(lang="en")',
      '  head',
      '    meta(charset="utf-8")',
      '    meta(name="viewport" content="width=device-width, initial-scale=1")',
      '    title= $.title',
      '  body',
      '    main',
      '      slot',
    ),
  });
}

export function starterModel(name: string): string {
  return document(name, 'Say here what this data describes.', {
    Model: fence(
      'yaml',
      'name:',
      '  type: string',
      '  maxLength: 120',
      '  description: What it is called.',
      'note?: string',
    ),
  });
}

function document(name: string, description: string, sections: Record<string, string>): string {
  const parts = Object.entries(sections).map(([heading, code]) => `## ${heading}\n\n${code}`);
  return `${[`# \`${name}\``, description, ...parts].join('\n\n')}\n`;
}
