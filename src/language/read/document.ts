import type { TemplateKind } from '../../compiler/tree.ts';
import { ifSound } from '../../diagnostics/outcome.ts';
import { type Excerpt, type SourceFile, startOf } from '../../diagnostics/position.ts';
import { isPug } from '../../files/pug-names.ts';
import { readBlocks } from '../../modules/markdown/blocks.ts';
import type { FenceBlock } from '../../modules/markdown/fence.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { chaptersOf, fencesIn } from '../../modules/sections/chapters.ts';
import { dataLanguageOf, scriptsOf } from '../../modules/sections/fences.ts';
import { fits } from '../../modules/sections/info.ts';
import { MODULE_SECTIONS, type SectionName } from '../../modules/sections/kinds.ts';
import type { DataSource } from '../../schema/data.ts';
import { type ReadScript, readScript } from './code.ts';
import { type ReadData, readData } from './data.ts';
import { type ReadPug, readPug } from './pug.ts';

/** A stretch of a file in one language. All of a Pug file is one Template. */
export type DocumentPart =
  | { readonly section: 'Template' | 'Examples'; readonly code: Excerpt; readonly kind: TemplateKind }
  | { readonly section: 'Attributes' | 'Model' | 'Defaults' | 'Dependencies'; readonly code: DataSource }
  | { readonly section: 'Scripts'; readonly code: ScriptFence };

/** A file as far as it can be read, however broken. Each part is parsed when it is first asked for. */
export class SourceDocument {
  readonly file: SourceFile;
  readonly #pugKind: TemplateKind;
  readonly #read = new Map<DocumentPart, unknown>();
  #layout: { parts: DocumentPart[]; sections: ReadonlySet<unknown>; description: string } | undefined;

  /** `pugKind` says how to read a Pug file, which may be a part of a module. */
  constructor(file: SourceFile, pugKind: TemplateKind) {
    this.file = file;
    this.#pugKind = pugKind;
  }

  /** Undefined for Markdown that is neither a module nor a model. */
  get kind(): 'pug' | 'module' | 'model' | undefined {
    if (isPug(this.file.filename)) return 'pug';
    const { sections } = this.#cut();
    if (sections.has('Model')) return 'model';
    return [...MODULE_SECTIONS, 'Attributes'].some((section) => sections.has(section)) ? 'module' : undefined;
  }

  /** The Markdown between its title and its first section. */
  get description(): string {
    return this.#cut().description;
  }

  get parts(): readonly DocumentPart[] {
    return this.#cut().parts;
  }

  pug(section: 'Template' | 'Examples'): ReadPug[] {
    return this.parts.flatMap(
      (part) => (part.section === section && this.#once(part, () => readPug(part.code, part.kind))) || [],
    );
  }

  data(...sections: ('Attributes' | 'Model' | 'Defaults' | 'Dependencies')[]): ReadData[] {
    const parts = this.parts.filter(({ section }) => (sections as SectionName[]).includes(section));
    return parts.map((part) => this.#once(part, () => readData(part.code as DataSource)));
  }

  scripts(): ReadScript[] {
    return this.parts.flatMap(
      (part) => (part.section === 'Scripts' && this.#once(part, () => readScript(part.code))) || [],
    );
  }

  /** Whether a word stands in a part that could not be read in full. */
  hidesUseOf(word: string): boolean {
    return this.parts.some((part) => {
      if (!part.code.text.includes(word)) return false;
      if (part.section === 'Scripts') return !readScript(part.code);
      return !('kind' in part ? readPug(part.code, part.kind) : readData(part.code))?.isWhole;
    });
  }

  #once<T>(part: DocumentPart, read: () => T): T {
    if (!this.#read.has(part)) this.#read.set(part, read());
    return this.#read.get(part) as T;
  }

  #cut() {
    const { file } = this;
    if (this.#layout) return this.#layout;
    if (isPug(file.filename)) {
      const code = { text: file.text, start: startOf(file) };
      this.#layout = {
        parts: [{ section: 'Template', code, kind: this.#pugKind }],
        sections: new Set(),
        description: '',
      };
      return this.#layout;
    }
    const { blocks = [], lines = [] } = ifSound(() => readBlocks(file)) ?? {};
    const chapters = chaptersOf(blocks);
    const end = chapters.find(({ heading, section }) => section ?? heading?.level === 2)?.heading?.at.line;
    const introduction = lines.slice(0, end && end - 1).join('\n');
    this.#layout = {
      parts: chapters.flatMap(({ section, blocks }) =>
        fencesIn(blocks).flatMap((block) => partOf(block, section) ?? []),
      ),
      sections: new Set(
        chapters.flatMap(({ section, blocks }) =>
          section && fencesIn(blocks).some((block) => fits(block, section)) ? section : [],
        ),
      ),
      description: introduction.replace(/^\s*# .*/, '').trim(),
    };
    return this.#layout;
  }
}

function partOf(block: FenceBlock, section: SectionName | undefined): DocumentPart | undefined {
  if (!section || section === 'Style' || !fits(block, section)) return undefined;
  const { code } = block;
  if (section === 'Template' || section === 'Examples')
    return { section, code, kind: section === 'Template' ? 'module' : 'view' };
  if (section !== 'Scripts') return { section, code: { ...code, language: dataLanguageOf(block) } };
  const [fence] = ifSound(() => scriptsOf([{ heading: undefined, section, blocks: [block] }])) ?? [];
  return fence && { section, code: fence };
}
