import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { Environment, Plugin } from 'vite';
import { fileOf, SOURCE_ID, VUE_BLOCK_ID } from './ids.ts';
import { checkOptions, type Options } from './options.ts';
import { Project } from './project.ts';
import type { Transformer } from './transformer.ts';

export type { Options };

const NAME = 'vite-plugin-ad';
const RUNTIME_IMPORT = /^autodiff-(?:runtime|kit)(?:\/internal)?$/;
/** Matches all that `hasWork` does. Vite 8 tests it in native code, where a call to the plugin for each module would show. */
const MAY_HAVE_WORK = /autodiff-|use differentiable|(?:^|[\s*/])@[a-zA-Z][a-zA-Z_-]{7}/;

/** Bundlers give modules their real paths, so globs must start from one. */
const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

/** Compiles `@differentiable` functions, and calls such as `grad(f)`, in a Vite or Rollup build. */
export default function ad(options: Options = {}): Plugin {
  checkOptions(options);
  // Rollup has no root but the working directory. Vite's hooks replace this.
  let project = new Project(options, process.cwd());
  let transformer: Transformer | undefined;
  // Someone who lists the plugin for workers as well must not have them compiled twice.
  const isRepeat = (environment: Environment | undefined): boolean =>
    (environment?.plugins.find(({ name }) => name === NAME) ?? plugin).config !== plugin.config;

  const plugin: Plugin = {
    name: NAME,
    // Vite strips comments, and so tags, before ordinary plugins run.
    enforce: 'pre',

    config(config) {
      const root = resolve(config.root ?? '');
      project = new Project(options, config.resolve?.preserveSymlinks ? root : realPath(root));
      transformer = undefined;
      const { runtime, packages } = project;
      return {
        // Generated imports must find the runtime from packages that do not depend on it.
        resolve: { dedupe: runtime ? [runtime] : [] },
        // Vitest before version 4 reads this, and not an environment's own setting.
        ssr: { noExternal: [...packages.opened, ...packages.dependents] },
        // A production build bundles each worker apart, with only these plugins.
        worker: { plugins: () => [ad(options)] },
      };
    },

    configEnvironment: (name, config) => project.configure(name, config),

    buildStart: () => transformer?.forgetResolutions(),

    resolveId: {
      filter: { id: RUNTIME_IMPORT },
      async handler(specifier, importer, resolveOptions) {
        if (!RUNTIME_IMPORT.test(specifier)) return undefined;
        const from = (file: string | undefined) => this.resolve(specifier, file, { ...resolveOptions, skipSelf: true });
        // The runtime is a peer of the compiler, so it can be found from there if from nowhere else.
        return (await from(importer))
          ?? (await from(join(project.root, 'package.json')))
          ?? from(createRequire(import.meta.url).resolve('babel-plugin-ad'));
      },
    },

    load: {
      filter: { id: VUE_BLOCK_ID },
      handler(id, loadOptions) {
        const map = VUE_BLOCK_ID.test(id) && transformer?.componentMaps.get(fileOf(id));
        return map ? import('./vue-blocks.ts').then(({ loadVueBlock }) => loadVueBlock(this, id, map, loadOptions)) : undefined;
      },
    },

    transform: {
      // Rollup knows no `enforce`, and framework plugins use it too.
      order: 'pre',
      filter: { id: SOURCE_ID, code: options.follow?.length ? undefined : MAY_HAVE_WORK },
      handler(code, id) {
        const task = project.taskFor(code, id);
        if (!task || isRepeat(this.environment)) return undefined;
        return import('./transformer.ts').then(({ Transformer }) => (transformer ??= new Transformer(project)).transform(this, task, code, id));
      },
    },

    // Unlike `hotUpdate`, this also runs where hot updates are off, as in Vitest.
    watchChange(file, { event }) {
      if (event !== 'update') transformer?.forgetResolutions();
      transformer?.readers.invalidate(file);
      transformer?.componentMaps.delete(file);
    },

    hotUpdate({ file, modules }) {
      const readers = transformer?.readers.of(file, this.environment) ?? [];
      return readers.length > 0 ? [...new Set([...modules, ...readers])] : undefined;
    },
  };
  return plugin;
}
