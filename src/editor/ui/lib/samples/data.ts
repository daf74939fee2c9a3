import type { Sample } from '../../../protocol/api.ts';
import type { FileId } from '../../../protocol/files.ts';
import { isKept, keptPart, type SampleData } from '../../../protocol/sample-data.ts';
import { inTurn, whileSaving } from '../document.ts';
import { isObject } from '../inspector/expected-type.ts';
import { type ControlSetting, refuse, type Saving, type Typing } from '../inspector/setting.ts';
import { call, notify, problemOf } from '../session.ts';
import { state } from '../state.ts';
import type { TreeSetting } from './tree.ts';

const PAUSE_MS = 500;

/** A sample that has just been saved or loaded, and those that this tab made it from. */
let run = { file: '', latest: null as Sample | null, samples: new WeakSet<Sample>() };
let asked = { file: '', revision: 0 };

function show(file: FileId, sample: Sample, isOurs: boolean): void {
  const isSame = run.file === file && JSON.stringify(sample) === JSON.stringify(run.latest);
  if (!isSame) {
    const continues = run.file === file && (isOurs || sample.version === run.latest?.version);
    run = {
      file,
      latest: Object.freeze(sample),
      samples: (continues ? run.samples : new WeakSet<Sample>()).add(sample),
    };
  }
  if (state.document?.file.id === file) state.sample = run.latest;
}

/** For an effect: loads the open file's sample, and again after each change on disk. */
export function followSample(again: 'at once' | 'after a pause'): (() => void) | undefined {
  const [file, { revision }] = [state.document?.file.id, state];
  if (!file || (asked.file === file && asked.revision === revision)) return undefined;
  if (again === 'at once' || asked.file !== file) return void load(file, revision);
  const timer = setTimeout(() => load(file, revision), PAUSE_MS);
  return () => clearTimeout(timer);
}

function load(file: FileId, revision: number): void {
  asked = { file, revision };
  if (run.file !== file) state.sample = null;
  const failed = (error: unknown): Sample => ({
    data: {},
    kept: {},
    defaults: [],
    path: '',
    problem: problemOf(error),
  });
  inTurn(async () => show(file, await call('sample', { file }).catch(failed), false));
}

/** Keeps `data`. With none, the sample is generated again. It is refused if `base` has been changed elsewhere. */
export function saveSample(base: Sample, data?: Sample['data'], typing?: Typing): Saving {
  const file = (typing?.on ?? state.document)?.file.id ?? '';
  return whileSaving(async () => {
    const objection = typing?.inTurn?.();
    if (objection) return objection;
    const version = run.samples.has(base) ? run.latest?.version : base.version;
    try {
      show(file, await call('setSample', { file, version, data, merge: typing?.merge }), true);
      return undefined;
    } catch (error) {
      return problemOf(error);
    }
  });
}

export function treeSetting(sample: Sample): TreeSetting {
  return {
    key: `${sample.path} tree`,
    label: '',
    value: sample.data,
    originOf(path) {
      if (isKept(sample.kept, path) || `${path}` === '$') return undefined;
      return path[0] === '$' && sample.defaults.includes(`${path[1]}`) ? 'default' : 'invented';
    },
    async save(value, typing) {
      const data = isObject(value) ? value : {};
      const problem = await saveSample(sample, keptPart(data, sample.data, sample.kept) as SampleData, typing);
      const back = problem ? undefined : Object.keys(run.latest?.data ?? {}).find((key) => !Object.hasOwn(data, key));
      if (back)
        notify(
          `\`${back}\` is read, so it was generated again.`,
          'info',
          'To go without it, make it `null` in the JSON.',
        );
      return problem;
    },
  };
}

export function jsonSetting(sample: Sample): ControlSetting<string> {
  return {
    key: `${sample.path} json`,
    label: 'Sample data as JSON',
    value: JSON.stringify(sample.kept, null, 2),
    save(text, typing) {
      let data: unknown;
      try {
        data = JSON.parse(text);
      } catch (error) {
        return refuse(`Not saved. ${(error as Error).message}`);
      }
      return isObject(data)
        ? saveSample(sample, data, typing)
        : refuse('Sample data is one object, as in `{ "title": "Hi" }`.');
    },
  };
}

/** A default that was kept would go on showing after the module's own had changed. */
export function withoutDefaults({ data, kept, defaults }: Sample): SampleData {
  if (!isObject(data.$)) return data;
  const given = Object.entries(data.$).filter(([name]) => !defaults.includes(name) || isKept(kept, ['$', name]));
  return { ...data, $: Object.fromEntries(given) };
}
