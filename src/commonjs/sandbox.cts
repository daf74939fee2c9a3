// Jest runs each test file in a context with an `Object` of its own, and its loader cannot require an ES module.
const isSandbox: boolean = !(process.getBuiltinModule('node:path') instanceof Object);

// @ts-expect-error This syntax is not erasable, and only it gives a CommonJS module a type.
export = isSandbox;
