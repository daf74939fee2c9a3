import { describe } from 'vitest';
import { testCases } from './support.ts';

const TOOLS = 'test/package/tools/node_modules';

describe('TypeScript 7.0', () => testCases(`${TOOLS}/typescript-7.0`));
describe('TypeScript 6', () => testCases(`${TOOLS}/@typescript/typescript6`));
describe('TypeScript 5', () => testCases(`${TOOLS}/typescript`));
