// Renders the editor's interface, which is a Vengeance site, to one page. So CodeMirror is no dependency of the package.
import fs from 'node:fs';
import vengeance from '../dist/index.js';

const UI = 'src/editor/ui';
const dev = process.argv.includes('--dev');

const locals = JSON.parse(fs.readFileSync(`${UI}/start.json`, 'utf8'));
const page = vengeance({ views: UI, dev, sourceMaps: false }).renderFile('editor', locals);
fs.writeFileSync('dist/editor/page.html', page);
