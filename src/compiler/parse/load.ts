/*
 * Pug's own lexer, parser, loader, filters and linker run here in Pug's order, so that a view means just what it means
 * to Pug. What differs is around them: files are read through `Files`, so that the cache knows what a template depends
 * on; includes are looked for across the views folders; and each error gets a position in the user's file.
 */

import path from 'node:path';
import link from 'pug-linker';
import load from 'pug-load';
import parser from 'pug-parser';
import stripComments from 'pug-strip-comments';
import walk from 'pug-walk';
import { VengeanceError } from '../../diagnostics/error.ts';
import { decode } from '../../files/decode.ts';
import type { Files } from '../../files/disk.ts';
import { isPug } from '../../files/pug-names.ts';
import type { TemplateKind } from '../tree.ts';
import { applyFilters } from './filters.ts';
import { lexerPlugin, pugLexer, tokensOf } from './lexer-plugin.ts';
import { fromPug } from './pug-error.ts';
import type { PugBlock, PugNode, PugToken } from './pug-tree.ts';
import { resolveInclude } from './resolve-include.ts';
import type { ParseSettings, PugPlugin } from './settings.ts';
import type { Sources } from './sources.ts';
import { TokenStack } from './token-stack.ts';

const FOR_LATER_STAGES = new Set(['include', 'extends', 'block', 'yield', 'filter']);

/** What pug-load hands to each stage. It makes a copy for each file that it loads. */
interface FileOptions {
  filename: string;
  ancestors: string[];
  /** `isRaw` where a filter takes the file as text. */
  paths: (PugToken & { isRaw: boolean })[];
}

export interface LoadRequest {
  readonly kind: TemplateKind;
  readonly sources: Sources;
  readonly settings: ParseSettings;
  readonly files: Files;
  /** Set by a caller that needs only the tree's structure, since filters can be slow. */
  readonly skipFilters?: boolean;
}

/** Runs Pug's stages up to its code generator, with the user's plugins at the points where Pug calls them. */
export function loadPugTree(request: LoadRequest): PugBlock {
  return new Loader(request).run();
}

/** The linker puts an included tree in the place of its `include`, whose position would be lost. */
function noteIncludes(tree: PugBlock): void {
  const note = (node: PugNode): void => {
    if (node.type === 'Include')
      node.file.ast.includedAt = { filename: node.filename, line: node.line, column: node.column };
  };
  walk(tree, note, { includeDependencies: true });
}

class Loader {
  readonly #request: LoadRequest;
  readonly #plugins: PugPlugin[];
  readonly #options: object;
  /** The file being read, for errors that carry no position. */
  #current: string;
  /** pug-load appends to the message of an error that passes through it, so ours is kept aside. */
  #failure: VengeanceError | undefined;
  /** The names of the blocks in the files that the entry loads. */
  readonly #blocks = new Set<string>();

  constructor(request: LoadRequest) {
    this.#request = request;
    this.#plugins = request.settings.pug.plugins ?? [];
    this.#current = request.sources.entry.start.file.filename;
    this.#options = { ...request.settings.pug, filename: this.#current };
  }

  run(): PugBlock {
    const { sources, settings, skipFilters } = this.#request;
    try {
      const options = {
        src: sources.entry.text,
        filename: this.#current,
        basedir: settings.pug.basedir,
        ancestors: [],
        paths: [],
        lex: this.#lex.bind(this),
        parse: this.#parse.bind(this),
        resolve: this.#resolve.bind(this),
        read: this.#read.bind(this),
      };
      const tokens = this.#lex(options.src, options);
      let tree = this.#parse(tokens, options);
      sources.comments.noteTree(tree);
      // The later stages each walk the tree, in a time that grows with the square of the number of siblings.
      if (this.#plugins.length === 0 && !tokens.some(({ type }) => FOR_LATER_STAGES.has(type))) return tree;

      tree = this.#hooks(load(tree, options), this.#options, 'postLoad', 'preFilters');
      sources.comments.noteTree(tree);
      if (!skipFilters) applyFilters(tree, settings.pug, sources);
      if (settings.markSources) noteIncludes(tree);
      tree = link(this.#hooks(tree, this.#options, 'postFilters', 'preLink'));
      return this.#hooks(tree, this.#options, 'postLink', 'preCodeGen');
    } catch (error) {
      throw this.#failure ?? fromPug(error, sources, sources.position({ filename: this.#current }), this.#blocks);
    }
  }

  #lex(text: string, options: FileOptions): PugToken[] {
    const { sources, kind } = this.#request;
    const { filename } = options;
    const isEntry = options.ancestors.length === 0;
    options.ancestors = [...options.ancestors, filename];
    this.#current = filename;
    sources.add(filename, text);

    const lexer = new (pugLexer().Lexer)(this.#hooks(text, { filename }, 'preLex'), {
      filename,
      startingLine: isEntry ? sources.entry.start.line : 1,
      plugins: [...this.#parts('lex'), lexerPlugin],
    });
    const tokens = this.#hooks(tokensOf(lexer), options, 'postLex');
    sources.comments.noteTokens(tokens, filename);
    if (!isEntry) for (const { type, val } of tokens) if (type === 'block') this.#blocks.add(String(val));
    if (isEntry && kind === 'module') this.#refuseInheritance(tokens, filename);
    return tokens;
  }

  #refuseInheritance(tokens: PugToken[], filename: string): void {
    const token = tokens.find(({ type }) => type === 'extends' || type === 'block');
    if (!token) return;
    throw new VengeanceError('INHERITANCE_IN_MODULE', {
      message: `A module's Template cannot use ${token.type === 'block' ? 'a named `block`' : '`extends`'}.`,
      fix:
        token.type === 'block'
          ? `Write \`slot(name="${token.val}")\`, and fill it from the caller with \`slot="${token.val}"\`.`
          : 'Make the layout a module with a `slot`, and call it with this content as its children.',
      at: this.#request.sources.position({ ...token.loc.start, filename }),
    });
  }

  #parse(lexed: PugToken[], options: FileOptions): PugBlock {
    const completed = lexed.map((token) =>
      token.type === 'path' && path.extname(String(token.val)) === '' ? { ...token, val: `${token.val}.pug` } : token,
    );
    const tokens = this.#hooks(stripComments(completed, options), options, 'preParse');
    options.paths = tokens.flatMap((token, index) =>
      token.type === 'path' ? { ...token, isRaw: !['include', 'extends'].includes(tokens[index - 1]?.type ?? '') } : [],
    );
    const reader = new parser.Parser(tokens, { filename: options.filename, plugins: this.#parts('parse') });
    reader.tokens = new TokenStack(tokens);
    // A bare `block` is the default slot, but Pug's parser takes one only within a mixin.
    if (this.#request.kind === 'module') reader.inMixin = 1;
    return this.#hooks(reader.parse(), options, 'postParse', 'preLoad');
  }

  #resolve(written: string, from: string, options: FileOptions): string {
    const custom = this.#plugins.find((plugin) => plugin.resolve);
    if (custom) return custom.resolve(written, from, this.#options);
    const plain = load.resolve(written, from, options);
    // A plugin's files need not be on disk.
    if (this.#plugins.some((plugin) => plugin.read)) return plain;

    const { sources, settings, files } = this.#request;
    const uses = options.paths.filter(({ val }) => String(val).trim() === written);
    const token = uses.find(({ isRaw }) => !isRaw) ?? uses[0];
    // As text, a file may include even itself.
    const ancestors = token?.isRaw ? [] : options.ancestors;
    const at = sources.position({ ...token?.loc.start, filename: from });
    try {
      return resolveInclude({ path: path.resolve(plain), ancestors, at }, settings, files);
    } catch (error) {
      if (error instanceof VengeanceError) this.#failure = error.within([]);
      throw error;
    }
  }

  #read(filename: string): Buffer | string {
    const bytes = this.#request.files.read(path.resolve(filename));
    const custom = this.#plugins.find((plugin) => plugin.read);
    if (custom) return custom.read(filename, this.#options);
    if (!bytes) throw new Error(`There is no file ${filename}.`);
    const isTemplate = isPug(filename);
    // Pug keeps every byte of other files, a UTF-8 BOM too.
    return isTemplate && (bytes[0] ?? 0) >= 0xfe ? Buffer.from(decode(bytes)) : bytes;
  }

  #parts(name: string): unknown[] {
    return this.#plugins.map((plugin) => plugin[name]).filter(Boolean);
  }

  #hooks<T>(value: T, options: object, ...names: string[]): T {
    let result = value;
    for (const name of names) {
      for (const plugin of this.#plugins) if (plugin[name]) result = plugin[name](result, options);
    }
    return result;
  }
}
