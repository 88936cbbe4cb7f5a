import { readFileSync } from 'node:fs';
import { basename, isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as t from '@babel/types';
import { hasWork } from '../filter.ts';
import type { Host } from '../host.ts';
import { isCompiled } from './exposure.ts';
import { type Graph, Module } from './module.ts';
import { outlineOf, parseOutline } from './outline.ts';

export interface Surroundings {
  host: Host;
  /** The folder that paths in messages start from. */
  root: string;
  isFollowed(file: string): boolean;
  /** The name of the runtime package in generated imports. */
  runtime: string;
}

const SCRIPT = /(?<!\.d)\.(m?[jt]s|[jt]sx)$/;
const preludeTexts = new Map<string, string>();

/** The modules that one compilation has looked into. */
export class ModuleGraph implements Graph {
  readonly surroundings: Surroundings;
  readonly current: Module;
  readonly routes: Graph['routes'] = new Map();
  readonly modules = new Map<string, Module | undefined>();
  #prelude = new Map<string, Module>();

  constructor(surroundings: Surroundings, file: string, text: string, ast: t.File) {
    this.surroundings = surroundings;
    this.current = new Module(this, file, this.#label(file), outlineOf(text, ast), true);
    this.modules.set(file, this.current);
  }

  isRuntime(source: string): boolean {
    return source === 'autodiff-runtime' || source === 'autodiff-kit' || source === this.surroundings.runtime;
  }

  open(source: string, importer: Module): Module | undefined {
    if (this.isPrelude(importer)) return this.prelude(basename(source, '.ts'));
    const { host, isFollowed } = this.surroundings, file = host.resolve(source, importer.file);
    if (!file || !SCRIPT.test(file)) return undefined;
    if (!this.modules.has(file)) {
      const text = host.read(file), outline = text === undefined ? undefined : parseOutline(file, text);
      this.modules.set(file, outline && new Module(this, file, this.#label(file), outline, host.transforms(file) && (isFollowed(file) || hasWork(outline.text)) && !isCompiled(outline.text)));
    }
    return this.modules.get(file);
  }

  /** A file of the prelude: built-in methods, as source that is differentiated like any other. */
  prelude(name: string): Module {
    let module = this.#prelude.get(name);
    if (!module) {
      const file = fileURLToPath(new URL(`../../src/prelude/${name}.ts`, import.meta.url));
      if (!preludeTexts.has(name)) preludeTexts.set(name, readFileSync(file, 'utf8'));
      this.#prelude.set(name, (module = new Module(this, file, name, parseOutline(file, preludeTexts.get(name)!)!, false)));
    }
    return module;
  }

  isPrelude(module: Module): boolean {
    return this.#prelude.get(module.label) === module;
  }

  /** Never an absolute path, since labels end up in bundles. */
  #label(file: string): string {
    const path = relative(this.surroundings.root, file).replaceAll('\\', '/').replace(/^.*node_modules\//, '');
    return isAbsolute(path) ? basename(path) : path.replace(/^(\.\.\/)+/, '');
  }
}
