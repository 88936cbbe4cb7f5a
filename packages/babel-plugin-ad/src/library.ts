// The IR of every function that a compilation meets, lowered and simplified once.
import * as t from '@babel/types';
import { obstacleMessage, throwRefusal } from './diagnostics/report.ts';
import { Builder } from './ir/build.ts';
import type { Code, Fn, Obstacle } from './ir/types.ts';
import { type Library, Unlowerable } from './lower/context.ts';
import { declareFunction, lowerFunction } from './lower/functions.ts';
import { hasPrivateMembers, isInView, lineageOf } from './modules/classes.ts';
import { definitionOf, originalOf } from './modules/definitions.ts';
import type { Entity } from './modules/entities.ts';
import { topClasses } from './modules/exposure.ts';
import type { ModuleGraph } from './modules/graph.ts';
import type { Module } from './modules/module.ts';
import { reachOf } from './modules/reach.ts';
import { optimise } from './optimise/index.ts';

/** Whether compiled code can make an instance of `type` that has run no initialiser. */
function canInstantiate(type: Entity): boolean {
  if (!isInView(type)) return false;
  const lineage = lineageOf(type).map((ancestor) => definitionOf(ancestor!)!), [{ scope: { module } }] = lineage;
  const firstPrivate = lineage.findIndex(({ node }) => hasPrivateMembers(node));
  if (firstPrivate < 0) return true;
  const isHooked = ({ node, scope }: (typeof lineage)[0]): boolean =>
    scope.module === module && (module === module.graph.current || topClasses(module.syntax.program).has(node as t.Class));
  return module.exposed && lineage.every(isHooked);
}

export class Functions implements Library {
  readonly graph: ModuleGraph;
  readonly optimises: boolean;
  #codes = [new Map<Entity, Code | undefined>(), new Map<Entity, Code | undefined>()];
  #sources = new Map<Code, Entity>();
  #fns = [new Map<Code, Fn | Obstacle>(), new Map<Code, Fn | Obstacle>()];
  #unfinished = new Set<Fn>();
  #preludeEntities = new Map<string, Entity | undefined>();

  constructor(graph: ModuleGraph, optimises: boolean) {
    this.graph = graph;
    this.optimises = optimises;
  }

  codeOf(alias: Entity, construct = false): Code | undefined {
    const entity = originalOf(alias), codes = this.#codes[+construct];
    if (codes.has(entity)) return codes.get(entity);
    const definition = definitionOf(entity), node = definition?.node;
    const fits = construct ? (t.isClass(node) || t.isFunctionDeclaration(node) || t.isFunctionExpression(node)) && canInstantiate(entity) : t.isFunction(node);
    const code = fits ? { ...definition!, name: entity.name, captures: [], ...(construct && { constructs: entity, home: { type: entity, isStatic: false } }) } : undefined;
    codes.set(entity, code);
    if (code && !construct) this.#sources.set(code, entity);
    return code;
  }

  fnOf(code: Code, catching: boolean): Fn | Obstacle {
    const fns = this.#fns[+catching], known = fns.get(code);
    if (known) return this.#unfinished.has(known as Fn) ? Object.assign(known, { recursive: true }) : known;
    const fn = declareFunction(code, catching), source = this.#sources.get(code);
    fn.eager = !source && !code.constructs || this.isPrelude(code);
    fns.set(code, fn);
    this.#unfinished.add(fn);
    try {
      lowerFunction(this, code, fn);
      if (source && !fn.eager && reachOf(source) && reachOf(source)!.by !== 'copy') fn.source = source;
      optimise(fn, this);
    } catch (error) {
      if (!(error instanceof Unlowerable)) throw error;
      fns.set(code, error.obstacle);
      // A function that this one calls may already call it back.
      const b = new Builder(error.obstacle.site);
      throwRefusal(b, obstacleMessage(error.obstacle));
      fn.block.body = b.body;
    }
    this.#unfinished.delete(fn);
    return fns.get(code)!;
  }

  /** Whether a node is inside a function that has been lowered. */
  covers(module: Module, { start, end }: t.Node): boolean {
    return this.#fns.some((fns) => [...fns.keys()].some(({ node, scope }) => scope.module === module && node.start! <= start! && end! <= node.end!));
  }

  preludeEntity(path: string): Entity | undefined {
    if (!this.#preludeEntities.has(path)) {
      const [file, name] = path.split('.');
      this.#preludeEntities.set(path, this.graph.prelude(file).exported(name));
    }
    return this.#preludeEntities.get(path);
  }

  prelude(path: string, catching: boolean): Fn {
    return this.fnOf(this.codeOf(this.preludeEntity(path)!)!, catching) as Fn;
  }

  isPrelude(code: Code): boolean {
    return this.graph.isPrelude(code.scope.module);
  }
}
