import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { STORAGE_FIELDS } from '../../compiler/lint/fields.ts';
import type { Declaration, Models } from '../../schema/declaration.ts';
import { type Fields, printMember, printMembers, printType, type Side } from '../../schema/typescript.ts';
import { slashed } from './file.ts';

const MODEL_TYPES = slashed(path.join(path.dirname(fileURLToPath(import.meta.url)), '../../schema/runtime/types.js'));

/**
 * What the typed scripts call. An event's `target` is `any` unless it must be the element itself.
 * The type of `input` is named, since TypeScript 5 has it as a plain `Event`.
 */
const HELPERS = `
declare const v$any: any;
declare function v$maybe(): boolean;
declare function v$print(...values: any[]): void;
declare function v$mixin(mixin: (this: any, ...values: any[]) => unknown): void;
declare function v$await<T>(value: T): Awaited<T>;
declare function v$arguments(): v$Arguments;

type v$IsUntyped<T> = unknown extends T ? true : false;
type v$Without<T, N> = { [K in keyof T as K extends N ? never : K]: T[K] };
type v$OrAny<T> = [T] extends [never] ? any : T;
type v$Item<T> = T extends Iterable<infer I> | ArrayLike<infer I> ? I : Required<T>[keyof T];
type v$Key<T> = T extends Iterable<any> | ArrayLike<any> ? number : string;
type v$NoPromise<T> = T extends PromiseLike<any> ? never : unknown;
type v$Entries<T> = v$IsUntyped<T> extends true ? [any, any][] : [T] extends [PromiseLike<any>] ? [any, any][]
  : [v$OrAny<v$Item<T & {}>>, v$OrAny<v$Key<T & {}>>][];
declare function v$each<T extends object | string | null | undefined>(list: T & v$NoPromise<T>, ...rest: any[]): v$Entries<T>;
declare function v$eachInView<T extends object | string>(list: T & v$NoPromise<T>, ...rest: any[]): v$Entries<T>;

type v$Holds<T, W> = v$IsUntyped<T> extends true ? unknown : [T & {}] extends [never] ? unknown
  : [Extract<T, W>] extends [never] ? never : unknown;
declare function v$bind<T, W>(written: W, data: T & v$Holds<T, W>): void;

declare function v$slot<const N extends string | null, P>(name: N, parameters: P): { name: N; parameters: P };
type v$Parameters<S, N> = v$IsUntyped<S> extends true ? any : S extends { name: N; parameters: infer P } ? P : never;
declare function v$fill<T, const N extends string>(template: T, name: N):
  v$IsUntyped<T> extends true ? any : T extends () => infer S ? v$OrAny<v$Parameters<S, N>> : any;

type v$Element<T> = T extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[T]
  : T extends keyof SVGElementTagNameMap ? SVGElementTagNameMap[T] : any;
type v$Events = HTMLElementEventMap & Omit<HTMLMediaElementEventMap & WindowEventMap & DocumentEventMap, keyof HTMLElementEventMap>;
type v$Event<N> = N extends 'input' ? InputEvent : N extends keyof v$Events ? v$Events[N] : CustomEvent;
type v$PageEvent<N> = N extends keyof WindowEventMap ? WindowEventMap[N] : v$Event<N>;
interface v$On<Current, Target> { readonly currentTarget: Current; readonly target: Target }
declare function v$event<N extends string, T extends string>(name: N, tag: T): v$Event<N> & v$On<v$Element<T>, any>;
declare function v$controlEvent<N extends string, T extends string>(name: N, tag: T): v$Event<N> & v$On<v$Element<T>, v$Element<T>>;
declare function v$openEvent<N extends string, T extends string>(name: N, tag: T): v$Event<N> & CustomEvent & v$On<v$Element<T>, any>;
declare function v$pageEvent<N extends string>(name: N): v$PageEvent<N> & v$On<any, any>;
declare function v$listen<E>(event: E, listener: (event: [E][E extends any ? 0 : never]) => unknown): void;

type v$Plain<Value> = import(${JSON.stringify(MODEL_TYPES)}).Model<Value>;
interface v$Model<Value> extends v$Plain<Value> {
  readonly schema: v$Plain<Value>['schema'] & { readonly properties: Readonly<Record<string, any>> };
}
interface Window { Vengeance: any }
declare module 'v$any';
`;

const SIDES: readonly Side[] = ['given', 'seen', 'value'];

/** The type of fields, as one side has them. */
export function typeOf(fields: Fields, side: Side): string {
  return printType(fields, { side, models: `v$${side}` });
}

/** The declarations that all virtual files share. `callees` has the fields of each module that is called, by its id. */
export function ambientText(models: Models, callees: ReadonlyMap<string, Fields>, needsNode: boolean): string {
  const named = [...models].map(([name, declaration], index) => ({ name, declaration, index }));
  const argumentTypes = Array.from(callees, ([id, fields]) => printMember(id, typeOf(fields, 'given')));
  return [
    ...['esnext', 'dom', 'dom.iterable'].map((lib) => `/// <reference lib="${lib}" />`),
    needsNode ? '/// <reference types="node" />' : '',
    HELPERS,
    `interface v$Arguments ${printMembers(argumentTypes)}`,
    // Each model has an alias, since TypeScript would otherwise spell out all its fields in every message.
    ...SIDES.flatMap((side) => [
      `interface v$${side} ${printMembers(named.map(({ name, index }) => printMember(name, `v$${side}${index}`)))}`,
      ...named.map(({ declaration, index }) => `type v$${side}${index} = ${modelType(declaration, side)};`),
    ]),
    ...named.map(
      ({ name, index }) =>
        `declare module ${JSON.stringify(`m:${name}`)} { const model: v$Model<v$value${index}>; export default model; }`,
    ),
  ].join('\n');
}

function modelType(declaration: Declaration, side: Side): string {
  const stored = side === 'seen' ? STORAGE_FIELDS.filter((name) => !declaration.names.includes(name)) : [];
  return typeOf({ declaration, members: stored.map((name) => `${name}?: any`) }, side);
}

/** One of TypeScript's messages, with the user's names in place of ours. */
export function inUsersWords(message: string, models: Models): string {
  const names = [...models.keys()];
  return message
    .replace(/v\$(?:given|seen|value)(\d+)/g, (alias, index: string) => names[Number(index)] ?? alias)
    .replace(/(?: & CustomEvent<any>)? & v\$On<[^>']*>/g, '')
    .replace(/import\("[^"]*\.(?:md|pug)\.[^"]*"[^)]*\)\./g, '')
    .replace(/(?<![\w$])v\$(?=[\w$])/g, '');
}
