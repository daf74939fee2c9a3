import type { Visitors } from '../emitter.ts';
import { caseOf, ifChain } from './branches.ts';
import { call } from './call.ts';
import { comment } from './comment.ts';
import { doctype } from './doctype.ts';
import { element } from './element.ts';
import { group } from './group.ts';
import { head } from './head.ts';
import { each, eachOf, whileLoop } from './loops.ts';
import { mixin, mixinBlock, mixinCall } from './mixin.ts';
import { print } from './print.ts';
import { slot } from './slot.ts';
import { statement } from './statement.ts';
import { text } from './text.ts';

export const visitors: Visitors = {
  call,
  case: caseOf,
  comment,
  doctype,
  each,
  eachOf,
  element,
  group,
  head,
  if: ifChain,
  mixin,
  mixinBlock,
  mixinCall,
  print,
  slot,
  statement,
  text,
  while: whileLoop,
};
