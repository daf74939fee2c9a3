import { FORMATS } from '../../../../schema/read/keywords.ts';
import type { Json } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';
import { type ChoiceSetting, refuse, type TextSetting, type Typing } from '../inspector/setting.ts';
import { editField, type Placed } from './identity.ts';

/** How a keyword's value is shown as text, and read from it. `read` throws a sentence for text that is no value. */
interface Notation {
  readonly show: (value: Json) => string;
  readonly read: (text: string) => Json;
}

/** What a row shows for a keyword: a choice if it has `options`, and else a text control. */
export type KeywordControl = TextSetting & Partial<ChoiceSetting> & { readonly isWide?: boolean };

type Keyword = Omit<KeywordControl, 'key' | 'value' | 'save'> & {
  readonly keyword: string;
  readonly notation: Notation;
};

const TEXT: Notation = { show: String, read: (text) => text };

const NUMBER: Notation = {
  show: String,
  read(text) {
    if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
    throw new Error('Write a number, such as 10 or 2.5.');
  },
};

const JSON_TEXT: Notation = {
  show: (value) => JSON.stringify(value),
  read(text) {
    try {
      return JSON.parse(text);
    } catch {
      throw new Error('Write JSON, such as `["a", "b"]` or `{ "size": 1 }`.');
    }
  },
};

const oneALine = ({ show, read }: Notation): Notation => ({
  show: (values) => [values].flat().map(show).join('\n'),
  read: (text) => text.split('\n').flatMap((line) => (line.trim() === '' ? [] : [read(line.trim())])),
});

const number = (keyword: string, label: string): Keyword => ({ keyword, label, notation: NUMBER });
const date = (keyword: string, label: string): Keyword => ({
  keyword,
  label,
  notation: TEXT,
  placeholder: 'YYYY-MM-DD',
  waits: true,
});
const choice = (keyword: string, label: string, notation: Notation, values: readonly Json[]): Keyword => {
  const options = values.map((value) => ({ value: notation.show(value), label: String(value) }));
  return { keyword, label, notation, options: [{ value: '', label: 'None' }, ...options] };
};
const flag = (keyword: string, label: string, off: string, on: string): Keyword => ({
  ...choice(keyword, label, JSON_TEXT, []),
  options: [
    { value: '', label: off },
    { value: 'true', label: on },
  ],
});
const options = (notation: Notation): Keyword => ({
  keyword: 'enum',
  label: 'Choices',
  notation: oneALine(notation),
  type: 'lines',
  placeholder: 'One a line',
  isWide: true,
});

const NUMBERS = [
  number('minimum', 'Minimum'),
  number('maximum', 'Maximum'),
  number('multipleOf', 'Step'),
  options(NUMBER),
];

const CONSTRAINTS: Readonly<Record<string, readonly Keyword[]>> = {
  string: [
    number('minLength', 'Min length'),
    number('maxLength', 'Max length'),
    choice('format', 'Format', TEXT, FORMATS),
    {
      keyword: 'pattern',
      label: 'Pattern',
      notation: TEXT,
      placeholder: 'Regular expression',
      isCode: true,
      waits: true,
    },
    options(TEXT),
  ],
  number: NUMBERS,
  integer: NUMBERS,
  date: [
    date('minimum', 'Earliest'),
    date('maximum', 'Latest'),
    choice('format', 'Format', TEXT, ['date', 'date-time']),
  ],
  file: [
    { keyword: 'accept', label: 'Accepts', notation: TEXT, placeholder: 'image/*, .pdf', isCode: true, waits: true },
    number('maxBytes', 'Max bytes'),
  ],
  boolean: [flag('const', 'Must be', 'Either', 'Checked')],
};

const FOR_LISTS = [
  number('minItems', 'Min items'),
  number('maxItems', 'Max items'),
  flag('uniqueItems', 'Duplicates', 'Allowed', 'Refused'),
];

function defaultOf({ type, list, keywords }: Field): Keyword {
  const values = keywords.enum ?? (type === 'boolean' ? [true, false] : undefined);
  if (!list && Array.isArray(values)) return choice('default', 'Default', JSON_TEXT, values);
  const notation = list ? undefined : { string: TEXT, date: TEXT, number: NUMBER, integer: NUMBER }[type];
  const setting = {
    keyword: 'default',
    label: 'Default',
    notation: notation ?? JSON_TEXT,
    waits: type !== 'string' || list,
  };
  return notation ? setting : { ...setting, placeholder: 'JSON', isCode: true };
}

function keywordsFor(field: Field, isModel: boolean): Keyword[] {
  const text = { notation: TEXT, type: 'lines', isWide: true } as const;
  return [
    { keyword: 'title', label: 'Label', notation: TEXT, placeholder: field.name },
    ...(field.type === 'function' || field.type === 'file' ? [] : [defaultOf(field)]),
    { ...text, keyword: 'description', label: 'Description' },
    ...(field.list ? FOR_LISTS : []),
    ...(CONSTRAINTS[field.type] ?? []),
    flag('private', 'In the browser', 'May be sent', 'Never sent'),
    ...(isModel
      ? [{ ...text, keyword: 'message', label: 'Error message', placeholder: 'Replaces the built-in ones' }]
      : []),
  ];
}

/** Whether a keyword compares its field with another. No control can show that, so it is left to the code. */
export function namesField(keyword: string, value: Json | undefined): value is { field: string } {
  return keyword !== 'default' && typeof Object(value).field === 'string';
}

/** A control for each keyword that suits a field, and the names of the keywords that it has besides. */
export function settingsOf({ id, field }: Placed, isModel: boolean): { controls: KeywordControl[]; others: string[] } {
  const keywords = keywordsFor(field, isModel).filter(({ keyword }) => !namesField(keyword, field.keywords[keyword]));
  const controls = keywords.map(({ keyword, notation, ...looks }): KeywordControl => {
    const value = field.keywords[keyword];
    function save(typed: string, typing?: Typing) {
      const text = looks.type === 'lines' ? typed.trim() : typed;
      let read: Json | undefined;
      try {
        read = text === '' ? undefined : notation.read(text);
      } catch (error) {
        return refuse((error as Error).message);
      }
      return editField(id, ({ field: { path } }) => ({ type: 'setKeyword', path, keyword, value: read }), typing);
    }
    return { ...looks, key: `${id} keyword ${keyword}`, value: value === undefined ? '' : notation.show(value), save };
  });
  const others = Object.keys(field.keywords).filter((name) => !keywords.some(({ keyword }) => keyword === name));
  return { controls, others };
}
