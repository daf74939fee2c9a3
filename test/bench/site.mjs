import { fileURLToPath } from 'node:url';
import vengeance from '../../dist/index.js';

export const viewsFolder = fileURLToPath(new URL('site/views', import.meta.url));

/** The built package, with the defaults of production. */
export const views = vengeance({ views: viewsFolder, dev: false });

/** Modules with binding, and a view for each. */
export const liveFolder = fileURLToPath(new URL('live', import.meta.url));
