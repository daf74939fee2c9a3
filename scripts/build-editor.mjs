// Renders the editor's interface, which is a Vengeance site, to one page. So CodeMirror is no dependency of the package.
import fs from 'node:fs';
import vengeance from '../dist/index.js';
import { noticesOf } from './notices.mjs';

const UI = 'src/editor/ui';
const dev = process.argv.includes('--dev');

// A page that is not minified must not pass for the finished build, and so get into a package.
if (dev) fs.rmSync('dist/.sources', { force: true });

const locals = JSON.parse(fs.readFileSync(`${UI}/start.json`, 'utf8'));
const views = vengeance({ views: UI, dev, sourceMaps: true });
fs.writeFileSync('dist/editor/page.html', views.renderFile('editor', locals));
fs.writeFileSync('dist/editor/NOTICES.txt', noticesOf(JSON.parse(views.js().map)));
