// Seen from CommonJS, `index.ts` is only its function, so its types are reached through this file.
export type { default as vengeance, Inspection, Model, Options, VengeanceError, Views } from '../index.ts';
