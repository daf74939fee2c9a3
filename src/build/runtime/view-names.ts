import { completions } from '../../files/pug-names.ts';

/** Each view is known by a key: the label of a views folder, then its path within that folder. */
export interface ViewIndex {
  /** Labels, in order. A label is the end of its folder's path. */
  readonly viewFolders: readonly string[];
  readonly views: object;
}

/** The key of the view that a name or a path means. The folders of `root`, an app's `views` setting, come first. */
export function findView(view: string, { viewFolders, views }: ViewIndex, root?: unknown): string | undefined {
  const inFolders = (name: string): string[] => viewFolders.map((folder) => stepsOf(`${folder}/${name}`).join('/'));
  // The site may have moved since it was built, so only the end of a path counts.
  const labelled = (file: string): string[] =>
    endsOf(file).filter((end) => viewFolders.some((folder) => end.startsWith(`${folder}/`)));

  let places: string[];
  if (/^(?:[a-z]:)?[\\/]/i.test(view)) {
    places = labelled(view);
    // Its folder has been renamed too.
    if (places.length === 0) places = endsOf(view).flatMap(inFolders);
  } else {
    const roots = [root].flat().filter((folder) => typeof folder === 'string');
    places = [...roots.flatMap((folder) => labelled(`${folder}/${view}`)), ...inFolders(view), stepsOf(view).join('/')];
  }
  return places.flatMap((place) => completions(place)).find((key) => Object.hasOwn(views, key));
}

/** The paths of the views within their folders, each once. */
export function viewNames({ viewFolders, views }: ViewIndex): string[] {
  const names = Object.keys(views).map((key) => {
    const folder = viewFolders.find((one) => key.startsWith(`${one}/`)) as string;
    return key.slice(folder.length + 1);
  });
  return [...new Set(names)];
}

function stepsOf(file: string): string[] {
  const steps: string[] = [];
  for (const step of file.split(/[\\/]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps;
}

/** The longest first. */
function endsOf(file: string): string[] {
  return stepsOf(file).map((_step, start, steps) => steps.slice(start).join('/'));
}
