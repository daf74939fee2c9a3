import type { Bundle } from '../assets/types.ts';
import type { Rendered, RenderInput } from '../render/page.ts';
import { followingModel, type Model } from '../schema/model.ts';
import { named, pugText, refuseCallback } from './arguments.ts';
import type { Engine } from './engine.ts';
import { type Inspection, inspect } from './inspect.ts';
import { prepare } from './prepare.ts';
import type { LocalsParameters, ModelName, ValueOfModel, ViewName } from './project-types.ts';
import { htmlOf, inputOf, type RenderMethods, renderMethods } from './render-methods.ts';
import type { Site } from './site.ts';

/** What `views` offers, with or without Express. */
export interface Methods extends RenderMethods {
  /**
   * Renders Pug text as a view of the first views folder. The text is code, so never build it from a visitor's input.
   *
   * @example
   * views.render('m.ui.panel(title="Hi")\n  p= text', { text: 'In its slot' });
   */
  render(source: string, locals?: object): string;
  /** As `render`, and waits for server fences and `m.await`. */
  renderAsync(source: string, locals?: object): Promise<string>;
  /**
   * Compiles a view now. The function follows edits, as `renderFile` does.
   *
   * @example
   * const welcome = views.compileFile('mail/welcome');
   * const html = welcome({ user });
   */
  compileFile<View extends string>(view: ViewName<View>): (...locals: LocalsParameters<View>) => string;
  /** As `compileFile`, for a function that waits for server fences and `m.await`. */
  compileFileAsync<View extends string>(view: ViewName<View>): (...locals: LocalsParameters<View>) => Promise<string>;
  /**
   * The site's stylesheet.
   *
   * @example
   * fs.writeFileSync('public/vengeance.css', views.css().code);
   */
  css(): Bundle;
  /** The site's script. */
  js(): Bundle;
  /**
   * What a view or a module depends on: the locals that it reads, its modules and its files.
   *
   * @example
   * views.inspect('orders').reads; // ['orders[].total', 'user.name']
   */
  inspect(viewOrModule: string): Inspection;
  /**
   * A model, which follows edits to its file.
   *
   * @example
   * const { value, errors } = views.model('shop.Product').validateForm(req.body);
   */
  model<Name extends string>(name: ModelName<Name>): Model<ValueOfModel<Name>>;
  /**
   * Compiles everything now, and rejects with all errors found.
   *
   * @example
   * await views.prepare();
   * app.listen(3000);
   */
  prepare(): Promise<void>;
  /** Drops the caches. */
  invalidate(): void;
  /** Releases what is open. Nothing keeps a process alive, so this is optional. */
  close(): void;
}

/** @internal */
export function methodsOf(engine: Engine): Methods {
  function renderText(source: string, input: RenderInput): Rendered {
    const site = engine.begin();
    return site.viewOfText(pugText(source)).get().page.render(input, engine.routes(site));
  }

  function compile(view: string): (input: RenderInput) => Rendered {
    const find = (site: Site) => ({ page: site.view(view).get().page, routes: engine.routes(site) });
    const current = engine.follow(find, { view: named('view', view) });
    current();
    return (input) => {
      // An app's settings may change at any moment.
      const { page, routes } = engine.app ? engine.locate({ view }) : current();
      return page.render(input, routes);
    };
  }

  return {
    ...renderMethods((target, input) => {
      const { page, routes } = engine.locate(target);
      return page.render(input, routes);
    }),

    render(source: string, locals?: object, callback?: unknown) {
      refuseCallback(callback, 'render');
      return renderText(source, inputOf(locals, undefined, 'renderAsync')).html;
    },
    renderAsync: async (source, locals) => htmlOf(renderText(source, { ...inputOf(locals), waits: 'whole' })),

    compileFile(view) {
      const render = compile(view);
      return (locals) => render(inputOf(locals, undefined, 'compileFileAsync')).html;
    },
    compileFileAsync(view) {
      const render = compile(view);
      return async (locals) => htmlOf(render({ ...inputOf(locals), waits: 'whole' }));
    },

    css: () => ({ ...engine.begin().bundle.css.get() }),
    js: () => ({ ...engine.begin().bundle.js.get() }),

    inspect: (name) => inspect(name, engine.begin({ view: named('view or module', name) })),

    model(name) {
      const current = engine.follow((site) => site.models.model(named('model', name)).get());
      current();
      return followingModel(current);
    },

    prepare: async () => prepare(await engine.beginWhenCurrent(), engine.settings.views !== undefined),
    invalidate: () => engine.invalidate(),
    close: () => engine.close(),
  };
}
