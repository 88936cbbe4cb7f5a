import type * as t from '@babel/types';
import { Builder, NULL, UNDEFINED } from '../ir/build.ts';
import { mayBe, NULLISH } from '../ir/kinds.ts';
import type { Atom, CallInfo, Code, Directive, Fn, Obstacle, Site } from '../ir/types.ts';
import type { Entity } from '../modules/entities.ts';
import { snapshotsOf } from '../syntax/tags.ts';

/** Gives the IR of functions, lowering each once. */
export interface Library {
  fnOf(code: Code, catching: boolean): Fn | Obstacle;
  /** The code that calling `entity` runs, or with `construct` the code that initialises an instance. */
  codeOf(entity: Entity, construct?: boolean): Code | undefined;
  /** A function of the prelude, as `file.name`. */
  prelude(path: string, catching: boolean): Fn;
  isPrelude(code: Code): boolean;
}

/** Thrown to give up on a function, which may still run as it was written. */
export class Unlowerable extends Error {
  readonly obstacle: Obstacle;

  constructor(obstacle: Obstacle) {
    super(obstacle.what);
    this.obstacle = obstacle;
  }
}

export interface Variable {
  /** Its value, or its cell. Undefined until it is initialised. */
  atom: Atom | undefined;
  isCell: boolean;
}

export interface Env {
  variables: Map<string, Variable>;
  parent: Env | undefined;
}

/** What a jump may target, or must do on its way out. There is no jump where `unless` is true. */
export type Exit =
  | { type: 'break' | 'continue'; label: object; names: string[]; /** Whether it is the target of a jump with no name. */ nearest: boolean; unless?: Atom }
  | { type: 'return'; label: object; cell: Atom; unless?: Atom }
  | { type: 'catch'; label: object; receive(error: Atom): void }
  | { type: 'cleanup'; run(): void };

/** The state of lowering one function. */
export class Context {
  readonly library: Library;
  readonly code: Code;
  readonly b: Builder;
  env: Env = { variables: new Map(), parent: undefined };
  exits: Exit[] = [];
  /** Runs a derived class's own initialisers, once its parent's are done. */
  afterSuper: (() => void) | undefined;

  constructor(library: Library, code: Code) {
    this.library = library;
    this.code = code;
    this.b = new Builder(this.siteOf(code.node));
  }

  siteOf(node: t.Node): Site {
    return { module: this.code.scope.module, node };
  }

  at<Result>(node: t.Node, lower: () => Result): Result {
    const { site } = this.b;
    this.b.site = this.siteOf(node);
    const result = lower();
    this.b.site = site;
    return result;
  }

  directiveOf(node: t.Node): Directive | undefined {
    const tag = this.code.scope.module.syntax.tags.placed.get(node)?.find(({ name }) => name !== 'differentiable' && name !== 'fixedpoint');
    return tag && { tag: tag.name as Directive['tag'], snapshots: snapshotsOf(tag) || 0 };
  }

  unsupported(what: string): never {
    throw new Unlowerable({ code: 'unsupported-syntax', site: this.b.site, what });
  }

  closed(name: string, entity?: Entity): never {
    const { label } = entity?.kind === 'binding' ? entity.scope.module : this.b.site.module;
    throw new Unlowerable({ code: 'closed-module', site: this.b.site, what: name, owner: label });
  }

  /** Emits a block that `lower` may jump out of. */
  labelled(lower: (label: object) => void): void {
    const label = {};
    this.b.emit({ op: 'block', label }, [], [], [this.b.block(() => lower(label))]);
  }

  within(exit: Exit, lower: () => void): void {
    this.exits = [...this.exits, exit];
    lower();
    this.exits = this.exits.slice(0, -1);
  }

  /** Jumps to `target`, after the clean-ups on the way. */
  leave(target: Exit & { label: object }): void {
    if ('unless' in target && target.unless) this.b.if(target.unless, () => {}, () => this.#jump(target));
    else this.#jump(target);
  }

  return(value: Atom): void {
    const target = this.exits.find((exit) => exit.type === 'return')!;
    this.b.write(target.cell, value);
    this.leave(target);
  }

  #jump(target: Exit & { label: object }): void {
    const { exits } = this;
    for (let i = exits.length - 1; exits[i] !== target; i--) {
      const exit = exits[i];
      this.exits = exits.slice(0, i);
      if (exit.type === 'cleanup') exit.run();
    }
    this.exits = exits;
    this.b.emit({ op: 'jump', label: target.label }, []);
  }

  /** Inside a `try`, throwing is a jump, so the tape is as orderly as after any other. */
  get catching(): boolean {
    return this.exits.some(({ type }) => type === 'catch');
  }

  raise(error: Atom): void {
    const target = this.exits.findLast((exit) => exit.type === 'catch');
    if (!target) return void this.b.emit({ op: 'throw' }, [error]);
    target.receive(error);
    this.leave(target);
  }

  /** Makes the error of `object[key]` on null or undefined one that a `catch` here receives. */
  checkObject(object: Atom, key: Atom): void {
    if (this.catching && mayBe(object, NULLISH)) this.b.if(this.b.prim('==', object, NULL), () => this.raise(this.b.native('accessError', object, key)));
  }

  #outcome([value, threw, error]: Atom[]): Atom {
    if (threw) this.b.if(threw, () => this.raise(error));
    return value;
  }

  call(info: CallInfo, args: Atom[]): Atom {
    return this.#outcome(this.b.call({ ...info, catching: this.catching }, args));
  }

  /** Runs code that could not be called in any other way, such as a private method. */
  invoke(code: Code, adapt: (fn: Fn) => Atom[]): Atom {
    const fn = this.library.fnOf(code, this.catching);
    if ('what' in fn) throw new Unlowerable(fn);
    return this.#outcome(this.b.invoke(fn, adapt(fn)));
  }

  prelude(path: string, ...args: Atom[]): Atom {
    return this.#outcome(this.b.invoke(this.library.prelude(path, this.catching), [UNDEFINED, UNDEFINED, ...args]));
  }
}
