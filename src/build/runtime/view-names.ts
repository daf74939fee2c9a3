const EXTENSIONS = ['.pug', '.jade'];

/**
 * The key of the view that a name means, completed as Express completes it. The folders are gone, so of a whole path
 * the longest end that names a view counts.
 */
export function findView(view: string, views: object): string | undefined {
  if (Object.hasOwn(views, view)) return view;
  const steps: string[] = [];
  for (const step of view.split(/[\\/]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  const isWhole = /^(?:[a-z]:)?[\\/]/i.test(view);
  const names = isWhole ? steps.map((_step, start) => steps.slice(start).join('/')) : [steps.join('/')];
  return names.flatMap(completions).find((name) => Object.hasOwn(views, name));
}

function completions(name: string): string[] {
  const written = EXTENSIONS.filter((extension) => name.endsWith(extension));
  return [
    ...written.flatMap((extension) => [name, `${name.slice(0, -extension.length)}/index${extension}`]),
    ...EXTENSIONS.map((extension) => name + extension),
    ...EXTENSIONS.map((extension) => `${name}/index${extension}`),
  ];
}
