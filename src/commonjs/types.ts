// Seen from CommonJS, `index.ts` is only its function, so its types are reached through this file.

export type { Declared } from '../engine/project-types.ts';
export type {
  default as vengeance,
  Inspection,
  Model,
  ModelValue,
  ModuleArguments,
  Options,
  VengeanceError,
  ViewLocals,
  Views,
} from '../index.ts';
