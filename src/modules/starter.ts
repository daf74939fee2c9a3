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
