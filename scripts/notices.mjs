import fs from 'node:fs';

/** The licence of each package that has code in the editor's page, as the source map of its script tells. */
export function noticesOf({ sources }) {
  // The runtime's own dependencies are labelled as parts of Vengeance.
  const names = sources.map((source) => /^(?:.*node_modules|vengeance)\/((?:@[^/]+\/)?[^/]+)\//.exec(source)?.[1]);
  const bundled = [...new Set(names)].filter((name) => name && fs.existsSync(`node_modules/${name}/package.json`));
  return ['page.html holds code from these packages.\n', ...bundled.sort().map(noticeOf)].join(`\n${'-'.repeat(80)}\n`);
}

function noticeOf(name) {
  const folder = `node_modules/${name}`;
  const { version } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
  const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled into the editor, but has no licence file.`);
  return `${name} ${version}\n\n${fs.readFileSync(`${folder}/${licence}`, 'utf8').trim()}\n`;
}
