import type * as Module from './types.js' with { 'resolution-mode': 'import' };

// Node can require an ES module, but TypeScript's `node16` and `node10` modes need CommonJS types to believe it.
const vengeance: typeof Module.vengeance = require('./sandbox.cjs')
  ? require('./sandboxed-index.cjs').default
  : require('../index.js');

declare namespace vengeance {
  type Inspection = Module.Inspection;
  type Model<Value = Record<string, unknown>> = Module.Model<Value>;
  type ModelValue<Name extends Module.Declared<'Models'>> = Module.ModelValue<Name>;
  type ModuleArguments<Name extends Module.Declared<'Modules'>> = Module.ModuleArguments<Name>;
  type Options = Module.Options;
  type VengeanceError = Module.VengeanceError;
  type ViewLocals<Name extends Module.Declared<'Views'>> = Module.ViewLocals<Name>;
  type Views = Module.Views;
}

// @ts-expect-error This syntax is not erasable, and only it gives a CommonJS module a type.
export = vengeance;
