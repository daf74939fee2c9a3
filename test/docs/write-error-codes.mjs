// Brings the tables of docs/errors.md up to date with the built catalogue.
import fs from 'node:fs';
import { catalogue } from '../../dist/diagnostics/catalogue/index.js';
import { withErrorCodes } from './error-codes.mjs';

const page = new URL('../../docs/errors.md', import.meta.url);
fs.writeFileSync(page, withErrorCodes(fs.readFileSync(page, 'utf8'), catalogue));
