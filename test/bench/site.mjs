import { fileURLToPath } from 'node:url';
import vengeance from '../../dist/index.js';

/** The built package, with the defaults of production. */
export const views = vengeance({ modules: fileURLToPath(new URL('site/modules', import.meta.url)), dev: false });

/** Modules with binding, and a view for each. */
export const liveFolder = fileURLToPath(new URL('live', import.meta.url));
