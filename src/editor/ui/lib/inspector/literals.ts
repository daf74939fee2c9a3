import type { Json } from '../../../protocol/files.ts';
import { controlKind, type ExpectedType, glimpse, optionsOf } from './expected-type.ts';
import { type ChoiceSetting, type ControlSetting, refuse, type TextSetting } from './setting.ts';

/** A piece of data. `undefined` is none, and saving that takes it away. */
export interface LiteralSetting extends Omit<ControlSetting<Json | undefined>, 'again'> {
  readonly shape?: ExpectedType | undefined;
  readonly isRequired?: boolean | undefined;
  /** Whether empty text means no value. Otherwise it is `""`. */
  readonly dropsEmpty?: boolean | undefined;
  readonly suggestions?: TextSetting['suggestions'];
  readonly type?: TextSetting['type'];
}

/** The one control that suits a literal. A list or an object has none: it is a tree. */
export interface LiteralControl {
  readonly entry?: TextSetting;
  readonly choice?: ChoiceSetting;
  readonly toggle?: ControlSetting<boolean>;
}

export function controlOf(setting: LiteralSetting): LiteralControl {
  const { key, label, value, written, shape, save } = setting;
  const kind = controlKind(shape, value);
  if (kind === 'list' || kind === 'object') return {};
  if (kind === 'boolean') {
    const isOn = (value ?? shape?.keywords.default) === true;
    return { toggle: { key: `${key} toggle`, label, value: isOn, written, save } };
  }
  if (kind === 'enum' && shape) return { choice: choiceOf(setting, shape) };

  const usual = shape?.keywords.default;
  const entry = {
    ...setting,
    key: `${key} entry`,
    value: `${value ?? ''}`,
    placeholder: value === null ? 'null' : typeof usual === 'string' ? usual : glimpse(usual),
  };
  const saveText: TextSetting['save'] = (text, typing) => save(text || (setting.dropsEmpty ? undefined : text), typing);
  if (kind === 'number') return { entry: { ...entry, ...numberOf(setting) } };
  return {
    entry: { ...entry, type: kind === 'date' ? dateType(entry.value, shape) : textType(setting), save: saveText },
  };
}

/** An `input` would drop line breaks. */
function textType({ value, type }: LiteralSetting): TextSetting['type'] {
  return `${value}`.includes('\n') ? 'lines' : type;
}

/** A browser's date control shows nothing for text that it cannot hold, such as a time with a zone. */
function dateType(text: string, shape: ExpectedType | undefined): TextSetting['type'] {
  if (!text) return shape?.keywords.format === 'date-time' ? 'datetime-local' : 'date';
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return 'date';
  return /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/.test(text) ? 'datetime-local' : 'text';
}

function numberOf({ shape, dropsEmpty, save }: LiteralSetting): Pick<TextSetting, 'save' | 'step'> {
  const { multipleOf, default: usual } = shape?.keywords ?? {};
  return {
    save(text, typing) {
      if (!text.trim() && dropsEmpty) return save(undefined, typing);
      return text.trim() && Number.isFinite(+text) ? save(+text, typing) : refuse('Enter a number, such as 12 or 0.5.');
    },
    step(text, by) {
      const next = Number(text || (usual ?? 0)) + by * (typeof multipleOf === 'number' ? multipleOf : 1);
      return Number.isFinite(next) ? `${+next.toFixed(10)}` : undefined;
    },
  };
}

/** Options are named by their JSON, so that `1` and `"1"` stay apart. */
function choiceOf(
  { key, label, value, written, isRequired, save }: LiteralSetting,
  shape: ExpectedType,
): ChoiceSetting {
  const known = optionsOf(shape);
  const all = value === undefined || known.includes(value) ? known : [value, ...known];
  const options = all.map((option) => ({ value: JSON.stringify(option), label: `${option}` }));
  const usual = shape.keywords.default;
  const none = { value: '', label: usual === undefined ? 'Not set' : `${usual} (default)` };
  return {
    key: `${key} choice`,
    label,
    written,
    value: JSON.stringify(value) ?? '',
    options: isRequired && value !== undefined ? options : [none, ...options],
    save: (chosen, typing) => save(chosen ? JSON.parse(chosen) : undefined, typing),
  };
}
