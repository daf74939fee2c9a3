import { VengeanceError } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { type Delivery, NO_TAGS, tagsOf, withStreamScript } from '../../engine/assets/tags.ts';
import type { RenderTarget } from '../../engine/render-methods.ts';
import { type Asset, type AssetRequest, standInFor } from '../../express/asset-response.ts';
import type { Backend, Caller } from '../../express/backend.ts';
import { type Entry, Linker, type PlannedEntry } from '../../render/linker.ts';
import { type LinkedPage, type Rendered, type RenderInput, renderPage, unknownBlock } from '../../render/page.ts';
import { FunctionLoader } from './functions.ts';
import type { BuiltDelivery, BuiltFunction, BuiltPage, BuiltView, Manifest, Programs, Text } from './manifest.ts';
import { findView, viewNames } from './view-names.ts';

/** A built site, behind the same adapter as the live engine. */
export class BuiltSite implements Backend {
  readonly #manifest: Manifest;
  readonly #programs: Programs;
  readonly #linker: Linker<BuiltFunction>;
  readonly #entries = new Map<PlannedEntry<BuiltFunction>, Entry>();
  readonly #deliveries = new Map<BuiltDelivery, Delivery>();
  readonly #bodies = new Map<string, Uint8Array>();

  constructor(manifest: Manifest, programs: Programs) {
    this.#manifest = manifest;
    this.#programs = programs;
    const functions = new FunctionLoader(manifest, programs);
    this.#linker = new Linker(manifest.modules, (code) => functions.load(code));
  }

  /** The key of a view, if the name means one. `root` is the `views` setting of the app that asks. */
  find(view: string, root: unknown): string | undefined {
    return findView(view, this.#manifest, root);
  }

  text(chunks: Text): string {
    return chunks.map((index) => this.#manifest.chunks[index]).join('');
  }

  render(target: RenderTarget, input: RenderInput, { mount, root }: Pick<Caller, 'mount' | 'root'>): Rendered {
    const { page, block } =
      'module' in target ? { page: this.#modulePage(target.module), block: undefined } : this.#viewPage(target, root);
    const entry = (isPretty: boolean): Entry => this.#entry(isPretty ? page.prettyEntry : page.entry);
    const base = this.#manifest.assetBase ?? mount?.path;
    const delivery = (base === undefined ? undefined : page.linked) ?? page.inlined;
    const { cspNonce } = input.locals;
    const own = delivery ? tagsOf(this.#delivery(delivery), base ?? '', cspNonce) : NO_TAGS;
    const script = input.waits === 'stream' && this.#manifest.streamScript;
    const tags = script ? withStreamScript(own, script, script.isInlined ? undefined : base, cspNonce) : own;
    const { hasLateHead, hasFrames } = page;
    const waiting = page.mayWait ? { timeout: Number(this.#manifest.renderTimeout) } : undefined;
    return renderPage({ hasLateHead, hasFrames, block, entry, waiting, email: this.#email(page) }, tags, input);
  }

  asset({ path }: AssetRequest): Asset | undefined {
    const { assets } = this.#manifest;
    const built = own(assets, path);
    if (!built)
      return standInFor(
        path,
        () => Object.keys(assets),
        (request) => this.asset(request),
      );
    const body = (text = ''): Uint8Array => {
      const bytes = this.#bodies.get(text) ?? Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
      this.#bodies.set(text, bytes);
      return bytes;
    };
    return { ...built, body: (encoding) => body(built.bodies[encoding]) };
  }

  #viewPage(
    { view, block }: { view: string; block?: string },
    root: unknown,
  ): {
    page: BuiltPage;
    block: LinkedPage['block'];
  } {
    const filename = this.find(view, root);
    if (filename === undefined) {
      const names = viewNames(this.#manifest).map((name) => name.slice(0, name.lastIndexOf('.')));
      throw notBuilt('VIEW_NOT_FOUND', 'view', view, names);
    }
    const { page, blocks } = this.#manifest.views[filename] as BuiltView;
    if (block === undefined) return { page, block };
    const at = { file: { filename, text: '' }, line: 1, column: 1 };
    const ofBlock = own(blocks, block);
    if (!ofBlock) throw unknownBlock(block, Object.keys(blocks), at);
    return { page: ofBlock, block: { name: block, at } };
  }

  #modulePage(name: string): BuiltPage {
    const page = own(this.#manifest.modulePages, name);
    if (!page) throw notBuilt('MODULE_NOT_FOUND', 'module', name, Object.keys(this.#manifest.modulePages));
    return page;
  }

  #entry(planned: PlannedEntry<BuiltFunction>): Entry {
    const entry = this.#entries.get(planned) ?? this.#linker.entry(planned);
    this.#entries.set(planned, entry);
    return entry;
  }

  #email({ email }: BuiltPage): LinkedPage['email'] {
    const inliner = email && this.#programs.inliner?.();
    if (!inliner) return undefined;
    const styles = { ...email, forAttributes: this.text(email.forAttributes), forHead: this.text(email.forHead) };
    return { styles, inliner };
  }

  #delivery(built: BuiltDelivery): Delivery {
    const delivery =
      this.#deliveries.get(built) ??
      built.map((one) => {
        if ('code' in one) return { ...one, code: this.text(one.code) };
        return 'hash' in one ? { ...one, hash: () => one.hash } : one;
      });
    this.#deliveries.set(built, delivery);
    return delivery;
  }
}

export function own<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

export function notBuilt(
  code: 'VIEW_NOT_FOUND' | 'MODULE_NOT_FOUND',
  noun: string,
  name: string,
  known: string[],
): VengeanceError {
  return new VengeanceError(code, {
    message: `This build has no ${noun} ${JSON.stringify(name)}.`,
    fix: didYouMean(name, known) ?? 'Create it, and run `vengeance build` again.',
  });
}
