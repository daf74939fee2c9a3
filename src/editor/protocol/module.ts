import type { Json } from './files.ts';

export type Section = 'template' | 'style' | 'scripts' | 'defaults' | 'attributes' | 'examples' | 'model';

export interface FenceId {
  readonly section: Section;
  /** Its index among the fences of its section. */
  readonly index: number;
}

export interface FenceView extends FenceId {
  readonly language: string;
  /** The words after the fence's language, such as `scoped` or `setup`. */
  readonly flags: readonly string[];
  /** The file's line on which its text starts. */
  readonly line: number;
  /** The file's column at which each of its lines starts. */
  readonly column: number;
  /** The code, with `\n` between lines and none at the end. */
  readonly text: string;
}

/** A rule of a Style fence that stands under one condition at most. */
export interface StyleRule {
  /** With its nesting resolved, as in `.card h2`. */
  readonly selector: string;
  /** The `head` of its condition. */
  readonly under?: string | undefined;
  readonly line: number;
  readonly declarations: Readonly<Record<string, string>>;
}

/** A media query, a breakpoint mixin or the like, under which style rules can stand. */
export interface StyleCondition {
  /** As it is written, such as `@media print` or `@include mixins.phone`. */
  readonly head: string;
  /** The media query that it comes to, if that is known. */
  readonly query?: string | undefined;
}

/** Names from the top, through `properties` and the items of lists. */
export type FieldPath = readonly string[];

/** A field of a Model or an Attributes section. */
export interface Field {
  readonly name: string;
  readonly path: FieldPath;
  readonly line: number;
  /** Written with `?`. */
  readonly optional: boolean;
  /** A type or a model's name, without `[]`. If none is written, what the keywords imply. */
  readonly type: string;
  readonly list: boolean;
  /** All others: `default`, `description`, `minimum`… For a list, also those that constrain its items, as `enum` does. */
  readonly keywords: Readonly<Record<string, Json>>;
  readonly fields: readonly Field[];
}

/** What the editor shows of a `.md` file. Of a Pug file, all of it is empty. */
export interface ModuleView {
  readonly description: string;
  readonly fences: readonly FenceView[];
  readonly fields: readonly Field[];
  readonly defaults: Readonly<Record<string, Json>>;
  readonly rules: readonly StyleRule[];
}

/** These change the Model section if the file has one, and else Attributes. An empty `parent` is the top. */
export type FieldEdit =
  | { readonly type: 'addField'; readonly parent: FieldPath; readonly name: string; readonly fieldType: string }
  | { readonly type: 'removeField'; readonly path: FieldPath }
  | { readonly type: 'renameField'; readonly path: FieldPath; readonly name: string }
  | { readonly type: 'moveField'; readonly path: FieldPath; readonly parent: FieldPath; readonly index: number }
  | {
      readonly type: 'setFieldType';
      readonly path: FieldPath;
      readonly fieldType: string;
      readonly list: boolean;
      /** Has it refused if the new type has no place for all that the field has. */
      readonly keepsAll?: boolean | undefined;
    }
  | { readonly type: 'setFieldOptional'; readonly path: FieldPath; readonly optional: boolean }
  | { readonly type: 'setKeyword'; readonly path: FieldPath; readonly keyword: string; readonly value?: Json };

export type FenceEdit = FenceId & {
  readonly type: 'setFence';
  readonly text: string;
  readonly flags?: readonly string[];
};

/** A missing `value` removes. A section, fence or rule that is not there yet is added. */
export type ModuleEdit =
  | FieldEdit
  | FenceEdit
  | { readonly type: 'setDescription'; readonly text: string }
  | {
      readonly type: 'setStyle';
      readonly selector: string;
      readonly property: string;
      readonly value?: string;
      /** The `head` of a condition. */
      readonly under?: string | undefined;
      /** The conditions that a new rule goes before, so that theirs win. */
      readonly narrower?: readonly string[] | undefined;
    }
  | { readonly type: 'setDefault'; readonly name: string; readonly value?: Json };
