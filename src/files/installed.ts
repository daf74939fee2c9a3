// The entry imports this file first, so that a bundled app stops here with advice. It would otherwise stop in some
// dependency, with "Invalid URL" or "Dynamic require is not supported", or only at its first style or live module.
import { VengeanceError } from '../diagnostics/error.ts';

// A bundler replaces this address with that of the bundle, or with nothing.
if (!/\/files\/installed\.[jt]s(?:\?|$)/.test(import.meta.url)) {
  throw new VengeanceError('PACKAGE_NOT_LOADED', {
    message: 'Vengeance cannot run from inside a bundle: it reads its own files, and starts esbuild and Sass.',
    fix:
      'Mark `vengeance` as external, as with `esbuild --external:vengeance`, and deploy it in `node_modules`. ' +
      'Or compile the views ahead with `vengeance build`, and import what that writes.',
  });
}
