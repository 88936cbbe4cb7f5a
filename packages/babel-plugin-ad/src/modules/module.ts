import { isPackageFile } from '../filter.ts';
import { type Binding, type Entity, interned, runtimeExport } from './entities.ts';
import type { Link, Outline } from './outline.ts';
import { RUNTIME_FUNCTIONS } from './runtime.ts';
import { Scope } from './scope.ts';

/** What modules need from the compilation that they are part of. */
export interface Graph {
  /** The module being compiled. */
  readonly current: Module;
  open(source: string, importer: Module): Module | undefined;
  isRuntime(source: string): boolean;
  isPrelude(module: Module): boolean;
  /** How the project's own code imports things from packages: only these paths are public. */
  readonly routes: Map<Entity, Link & { importer: Module }>;
  /** Every module opened so far. */
  readonly modules: Map<string, Module | undefined>;
}

export class Module {
  readonly graph: Graph;
  readonly file: string;
  /** The path that messages show. */
  readonly label: string;
  readonly syntax: Outline;
  /** Whether its build adds exports for its private bindings. */
  readonly exposed: boolean;
  readonly scope: Scope;

  constructor(graph: Graph, file: string, label: string, syntax: Outline, exposed: boolean) {
    this.graph = graph;
    this.file = file;
    this.label = label;
    this.syntax = syntax;
    this.exposed = exposed;
    this.scope = new Scope(this, syntax.program);
  }

  get isPackage(): boolean {
    return this !== this.graph.current && isPackageFile(this.file);
  }

  imported(local: string): Entity | undefined {
    const link = this.syntax.imports.get(local);
    return link && this.#follow(link, new Set());
  }

  /** What the export `name` is in the end, through any barrels. */
  exported(name: string, seen: Set<string> = new Set()): Entity | undefined {
    if (seen.size === seen.add(`${name} ${this.file}`).size) return undefined;
    const found = this.syntax.exports.get(name);
    if (typeof found === 'string') {
      const link = this.syntax.imports.get(found);
      return link ? this.#follow(link, seen) : this.scope.own(found);
    }
    if (found && 'type' in found) return interned(this, 'default', (): Binding => ({ kind: 'binding', name: 'default', scope: this.scope, node: found, mutable: false }));
    if (found) return this.#follow(found, seen);
    for (const source of name === 'default' ? [] : this.syntax.stars) {
      const entity = this.graph.isRuntime(source) ? (RUNTIME_FUNCTIONS.has(name) ? runtimeExport(name) : undefined) : this.graph.open(source, this)?.exported(name, seen);
      if (entity) return this.#routed(entity, { source, name });
    }
    return undefined;
  }

  /** The name under which this module exports one of its own bindings. */
  exportName(binding: Binding): string | undefined {
    for (const [name, found] of this.syntax.exports) if (found === binding.name || found === binding.node) return name;
    return undefined;
  }

  #follow({ source, name }: Link, seen: Set<string>): Entity {
    if (this.graph.isRuntime(source)) return runtimeExport(name);
    const module = this.graph.open(source, this);
    const entity = module && (name === '*' ? interned(module, '*', () => ({ kind: 'namespace', name: 'module', module })) : module.exported(name, seen));
    return entity ? this.#routed(entity, { source, name }) : interned(this, `${name} ${source}`, () => ({ kind: 'import', importer: this, source, name }));
  }

  #routed(entity: Entity, link: Link): Entity {
    const { routes, current } = this.graph;
    if (this === current || (!this.isPackage && !routes.has(entity))) routes.set(entity, { ...link, importer: this });
    return entity;
  }
}
