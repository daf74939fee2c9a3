const HEADING = '\n## Codes\n';

/** The page with all that follows its heading "Codes" written afresh from the catalogue. */
export function withErrorCodes(page, catalogue) {
  const start = page.indexOf(HEADING);
  if (start < 0) throw new Error('The page has no heading "## Codes".');
  const areas = Object.entries(catalogue).map(([area, codes]) => {
    const rows = Object.entries(codes).map(([code, meaning]) => [`\`${code}\``, meaning.replaceAll('|', '\\|')]);
    return `\n### ${area}\n\n${table(['Code', 'Meaning'], rows)}`;
  });
  const note = '\n<!-- Generated from src/diagnostics/catalogue by `npm run docs:errors`. -->\n';
  return page.slice(0, start) + HEADING + note + areas.join('');
}

/** Padded as the formatter pads it. */
function table(head, rows) {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |\n`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('');
}
