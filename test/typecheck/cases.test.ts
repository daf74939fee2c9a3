import { testCases } from './support.ts';

testCases('node_modules/typescript');
