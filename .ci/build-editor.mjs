// Renders the editor's interface, which is a Vengeance site, to one page. So CodeMirror is no dependency of the package.
import fs from 'node:fs';
import vengeance from '../dist/index.js';

const views = vengeance({ views: 'src/editor/ui', dev: process.argv.includes('--dev'), sourceMaps: false });
const locals = JSON.parse(fs.readFileSync('src/editor/ui/start.json', 'utf8'));
fs.writeFileSync('dist/editor/page.html', views.renderFile('editor', locals));
