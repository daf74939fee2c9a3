export const bindingErrors = {
  HANDLER_SYNTAX: 'An `on:` attribute is quoted, is cut short by Pug, has an unknown modifier, or misnames its event.',
  INVALID_BINDING: 'A `bind:`, `prop:`, `ref` or `key` stands where it cannot work.',
  NOT_LIVE: 'A live value is used in a way that the browser cannot follow, such as in a `while` or a mixin call.',
  SERVER_FUNCTION: 'A function that only the server has is called on a live value.',
  BROWSER_ONLY: 'A template reads a name that only the browser has.',
  NOT_WRITABLE: 'Code writes to something that the browser does not keep: a local, a constant or a loop variable.',
  LIVE_MARKUP: 'Markup in a live region would be moved by the HTML parser, or cannot be made in the browser.',
  UNDECLARED_OBJECT: 'The browser needs all of an object that has no declared fields.',
  PRIVATE_FIELD: 'Code would print a field that is declared `private`, or send it to the browser.',
  NOT_SENDABLE: 'The browser reads a function, a cycle, or something else that JSON cannot hold.',
};
