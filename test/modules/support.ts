import { sourceFile } from '../../src/diagnostics/position.ts';
import { parseModule } from '../../src/modules/read.ts';

export const lines = (...parts) => parts.join('\n');

export const fence = (info, code) => lines(`\`\`\`${info}`, code, '```');

export const parse = (...parts) => parseModule(sourceFile('/modules/shop/card.md', lines(...parts)));

/** A Template section of four lines. */
export const TEMPLATE = lines('## Template', fence('pug', 'p Hello'));
