// All that generated code calls in the browser. A bundle holds only what its modules use.

export { attributeText, booleanAsWord, classText, styleText } from '../html/attributes.ts';
export { escapeValue } from '../html/escape.ts';
export { activate, define, instance, observable, store } from './core/index.ts';
export { nodesIn } from './core/marks.ts';
export { anySetter } from './sites/any-setter.ts';
export { attribute, fromData, given, mergedAttributes } from './sites/attributes.ts';
export { branches } from './sites/branches.ts';
export { contentOf, contentScope, fill, kept, pass, passCopy, recursiveCall } from './sites/calls.ts';
export { clone } from './sites/clone.ts';
export { bindChecked, bindDate, bindGroup, bindSelect, bindValue } from './sites/controls.ts';
export { isOutside, listen, listenAbove, listenToRange, once, reference } from './sites/events.ts';
export { watchEmptiness } from './sites/fallback.ts';
export { observeInPlace } from './sites/in-place.ts';
export { list } from './sites/list.ts';
export { property, setCustom } from './sites/properties.ts';
export { noteResetHandled } from './sites/reset-warning.ts';
export { undoRestoring } from './sites/restoring.ts';
export { setChoice, setFlag, setLink, setOpen, setStyle, setValue } from './sites/setters.ts';
export { emitter, exposer, firstElement, idMaker, lifetime, withSetup } from './sites/setup.ts';
export { tableScope } from './sites/tables.ts';
export { content, editable, elementOf, findElement, html, rawText, text } from './sites/text.ts';
export { derived, read, sent } from './sites/values.ts';
