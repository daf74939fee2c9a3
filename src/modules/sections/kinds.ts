export type SectionName =
  'Template' | 'Defaults' | 'Attributes' | 'Style' | 'Scripts' | 'Dependencies' | 'Examples' | 'Model';

export interface SectionKind {
  /** Its heading, singular and plural, in lower case. */
  readonly spellings: readonly string[];
  /** The usual one comes first. */
  readonly languages: readonly string[];
  readonly flags: readonly string[];
  readonly fences: 'one' | 'several';
}

const DATA = { languages: ['yaml', 'json'], flags: [], fences: 'one' } as const;

export const SECTIONS: Readonly<Record<SectionName, SectionKind>> = {
  Template: { spellings: ['template', 'templates'], languages: ['pug'], flags: [], fences: 'one' },
  Defaults: { ...DATA, spellings: ['default', 'defaults'], languages: ['json', 'yaml'] },
  Attributes: { ...DATA, spellings: ['attribute', 'attributes'] },
  Style: {
    spellings: ['style', 'styles'],
    languages: ['scss', 'sass', 'css'],
    flags: ['scoped', 'inline'],
    fences: 'several',
  },
  Scripts: {
    spellings: ['script', 'scripts'],
    languages: ['js', 'ts'],
    flags: ['setup', 'shared', 'server'],
    fences: 'several',
  },
  Dependencies: { ...DATA, spellings: ['dependency', 'dependencies'] },
  Examples: { spellings: ['example', 'examples'], languages: ['pug'], flags: [], fences: 'several' },
  Model: { ...DATA, spellings: ['model', 'models'] },
};

export const SECTION_NAMES = Object.keys(SECTIONS) as SectionName[];

/** A module needs one of these, and a model may have none. */
export const MODULE_SECTIONS: readonly SectionName[] = ['Template', 'Style', 'Scripts'];
