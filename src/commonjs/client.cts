import type * as Module from '../client/index.js' with { 'resolution-mode': 'import' };

const client: typeof Module = require('./sandbox.cjs')
  ? require('./sandboxed-client.cjs')
  : require('../client/index.js');

declare namespace client {
  type Instance<Data = Module.Instance['$'], Exposed = Module.Instance['$']> = Module.Instance<Data, Exposed>;
}

// @ts-expect-error This syntax is not erasable, and only it gives a CommonJS module a type.
export = client;
