import { followMatcher, hasWork, isPackageFile, packageFolder, packageNameOf } from 'babel-plugin-ad/filter';
import type { Environment, EnvironmentOptions } from 'vite';
import { fileOf, isCommonJs, kindOf, withSlashes } from './ids.ts';
import type { Options } from './options.ts';
import { planPackages, RUNTIMES, type PackagePlan } from './packages.ts';

export type Task = 'compile' | 'expose';

/** The options, with what follows from them and from the packages installed at `root`. */
export class Project {
  readonly root: string;
  readonly options: Options;
  /** The runtime's package name, if it is installed for the root. */
  readonly runtime: string | undefined;
  readonly follows: (file: string) => boolean;
  readonly #runtimeFolder: string | undefined;
  #plan: PackagePlan | undefined;

  constructor(options: Options, root: string) {
    this.root = root;
    this.options = options;
    this.runtime = RUNTIMES.find((name) => packageFolder(name, root));
    this.follows = followMatcher(options.follow, root);
    this.#runtimeFolder = this.runtime && withSlashes(`${packageFolder(this.runtime, root)}/`);
  }

  get packages(): PackagePlan {
    return (this.#plan ??= planPackages(this.options.follow ?? [], this.root));
  }

  /** The runtime mentions tags in its messages, and has none. */
  isRuntimeFile(file: string): boolean {
    return this.#runtimeFolder !== undefined && withSlashes(file).startsWith(this.#runtimeFolder);
  }

  /** What a module needs, going by its text and path alone. */
  taskFor(code: string, id: string): Task | undefined {
    const kind = kindOf(id);
    const file = fileOf(id);
    if (!kind || this.isRuntimeFile(file)) return undefined;
    if (hasWork(code)) return 'compile';
    return kind === 'script' && !isCommonJs(file) && this.follows(file) ? 'expose' : undefined;
  }

  /** Whether the dev server loads `file` some other way than through plugins. Rollup has no `environment`. */
  bypassesPlugins(file: string, environment: Environment | undefined): boolean {
    if (environment?.mode !== 'dev' || !isPackageFile(file)) return false;
    const name = packageNameOf(file) ?? '';
    const { consumer, resolve } = environment.config;
    const keptExternal = consumer === 'server' && resolve.external !== true && resolve.external.includes(name);
    return keptExternal || !this.packages.opened.includes(name);
  }

  transforms(file: string, environment: Environment | undefined): boolean {
    return !isCommonJs(file) && !this.isRuntimeFile(file) && !this.bypassesPlugins(file, environment);
  }

  /** The settings that send opened packages through the plugin, to merge into a Vite environment's `config`. */
  configure(name: string, config: EnvironmentOptions): EnvironmentOptions {
    const { opened, dependents, commonJs } = this.packages;
    // `include` wins over `exclude`, and a pre-bundled package would lack the exports that derivatives import.
    if (config.optimizeDeps?.include) {
      const unbundled = [...RUNTIMES, ...opened];
      config.optimizeDeps.include = config.optimizeDeps.include.filter((entry) => !unbundled.includes(packageNameOf(entry.replace(/.*>\s*/, '')) ?? ''));
    }
    const inBrowser = (config.consumer ?? (name === 'client' ? 'client' : 'server')) === 'client';
    return {
      // The dependency scan cannot see generated imports, and finding the runtime late would reload the page.
      optimizeDeps: { exclude: [...RUNTIMES, ...opened], include: inBrowser ? commonJs : [] },
      resolve: config.resolve?.noExternal === true ? {} : { noExternal: [...opened, ...dependents] },
    };
  }
}
