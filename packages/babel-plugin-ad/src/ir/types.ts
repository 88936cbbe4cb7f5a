// The IR: structured SSA. Every variable is defined once, and is in scope for the rest of its block.
// A variable of the source that changes is a cell, until `promote` turns it into block results.
import type * as t from '@babel/types';
import type { Message } from '../diagnostics/catalogue.ts';
import type { Definition } from '../modules/definitions.ts';
import type { Entity } from '../modules/entities.ts';
import type { Module } from '../modules/module.ts';
import type { Behaviour } from '../rules/builtins.ts';
import type { NativeName } from './natives.ts';

export interface Var {
  type: 'var';
  id: number;
  /** The user's name for it, or empty. */
  name: string;
  /** The kinds of value that it may hold; see kinds.ts. */
  kind: number;
  /** Set by the analysis when it may carry a derivative that reaches the result. */
  active?: Activity;
  /** The last numbering that met it, and its index there; see tables.ts. */
  epoch: number;
  index: number;
}

export interface Activity {
  /** It may be a number with a derivative, or text made from one. A bit for each input that it may come from. */
  number: number;
  /** It may be an object with a shadow. */
  shadow: boolean;
  /** It may be an object that came without its shadow, which is then found by identity. */
  lookup: boolean;
}

export interface Const {
  type: 'const';
  value: number | string | boolean | bigint | null | undefined;
  /** A placeholder on a path where the value is never read. */
  unset?: true;
}

export interface Static {
  type: 'static';
  entity: Entity;
}

export type Atom = Var | Const | Static;

export interface Site {
  module: Module;
  node: t.Node;
  /** The call that this code was inlined into. */
  caller?: Site;
  /** Set on a call that is only a guess at what an unknown callee may be. */
  guessed?: boolean;
  /** How many guesses the call has, this one included. */
  rivals?: number;
}

export interface Block {
  params: Var[];
  body: Stmt[];
  yields: Atom[];
}

/** The source of a function value. A closure finds capture `i` in its own field `$i`. */
export interface Code extends Definition {
  name: string;
  captures: { name: string; isCell: boolean }[];
  /** Set for the code that initialises an instance of a class. */
  constructs?: Entity;
}

/** Why a function has no IR. */
export interface Obstacle {
  code: 'unsupported-syntax' | 'closed-module';
  site: Site;
  what: string;
  /** The module that keeps it private. */
  owner?: string;
}

export interface CallInfo {
  /** The callee as it is written. */
  name: string;
  /** The key, when the callee was read from the receiver. */
  method?: string;
  construct?: boolean;
  /** The one argument is a list of the arguments. */
  spread?: boolean;
  /** It has two more results: whether it threw, and what. */
  catching?: boolean;
  /** The callees that guards around this call have ruled out. */
  tried?: ReadonlySet<unknown>;
  obstacle?: Obstacle;
  /** Set for a built-in that runs as it is. */
  behaviour?: Behaviour;
  /** Set once no source will be found for the callee. The result of a `logger` does not matter, nor does anything read after a `sink`. */
  linked?: 'unknown' | 'logger' | 'sink' | 'rule' | 'hosted';
  /** Set for a `hosted` call, whose arguments are `function, this, list of arguments, direction, options`. */
  host?: Host;
  /** How the runtime calls that function: on the first three of those. It is part of the program. */
  fn?: Fn;
  /** The same in a copy that is being differentiated, where it is left as it is. */
  callback?: Fn;
}

/** One of the runtime's own operators and solvers. */
export interface Host {
  /** The name of its export. */
  operation: string;
  /** The arguments that it differentiates by. Unset if they may be any. */
  positions?: number[];
  /** It may run code that its options give. */
  runsOthers?: boolean;
  /** It undoes what its traced call has done. */
  undoes?: boolean;
}

/** The copies of a checkpointed loop's body: the first sweep, a replay that only advances, and one that is then reversed. */
export type Stage = 'first' | 'advance' | 'taped';

/** A tag that shrinks the tape. On a function, it is put on a loop that runs the body once. */
export interface Directive {
  tag: 'checkpoint' | 'independent' | 'preaccumulate';
  /** 0 leaves the count to the runtime. */
  snapshots: number;
}

/** What the analysis found about a statement. */
export interface Facts {
  /** It takes part in the derivative. */
  active?: boolean;
  /** The abstract object that it makes. */
  made?: number;
  /** The abstract objects that it may read or write, and the field. */
  objects?: readonly number[];
  field?: string;
  /** It may write to an object that the function did not make. */
  outside?: boolean;
  /** A store of a value that depends on an input, whether or not it matters to the result. */
  varied?: boolean;
  /**
   * A store that could turn text or an object with a derivative into a number, if it is to a typed array.
   * Or an operator on what may be an object that code without source changes, such as a Date.
   */
  converts?: boolean;
  /** A store to typed arrays alone, whose cells are always numbers. */
  typed?: boolean;
  /** A store that may be to a typed array. */
  mayRound?: boolean;
  /** A prim, or the size of what may be a list, whose result reaches the function's own. */
  useful?: boolean;
  /** For a call, the inputs whose derivatives must not reach code without any, by argument. */
  guarded?: number[];
  /** For a call, why it is known to have no derivative. */
  refusal?: Message;
  /** Code without source could reach the objects that it reads, writes or makes. */
  exposed?: boolean;
  /** It may read an object that the function made. */
  local?: boolean;
  /** For a loop that is reversed as it runs, the one result whose adjoint then only has to scale what was found. */
  scaled?: number;

  // The rest are for checkpointed loops.
  stage?: Stage;
  /** It is such a loop, or has or calls one. */
  holdsRegion?: boolean;
  /** How long what it reads stays as it is. */
  lasts?: 'always' | 'unless-iterated';
  /** The first sweep logs its result for replays: always, once code without source has run, or if an operand is an object. */
  logged?: 'always' | 'exposed' | 'converted';
  /** It makes an object that may outlive the iteration. */
  born?: boolean;
  /** A loop that is not reversed, and one whose variables a replay may have to find shadows for. */
  untaped?: boolean;
  carriesObjects?: boolean;
}

interface Common {
  args: Atom[];
  results: Var[];
  blocks: Block[];
  site: Site;
  facts?: Facts;
  /** Where its derivative is kept, between the two halves of the adjoint transform. */
  shadow?: Atom;
  slot?: Atom;
}

export interface Access {
  /** Other than a property: a Map's value, a Map's or Set's key, a private field of a class, a global by its name, a variable's getter, or `delete`. */
  via?: 'entry' | 'key' | 'global' | 'getter' | 'delete' | Entity;
  /** No accessor is involved. */
  plain?: boolean;
  /** The object may be null or undefined. */
  optional?: boolean;
  /** A store that nothing which matters to the result can read. */
  unread?: boolean;
  /** The classes whose accessors guards have ruled out. */
  tried?: ReadonlySet<unknown>;
}

export type Operation =
  /** An operator or a function of `Math`. */
  | { op: 'prim'; name: string }
  | { op: 'native'; name: NativeName; /** The function that `function` stands for. */ callback?: Fn }
  /** `object, key`. */
  | ({ op: 'load' } & Access)
  /** `object, key, value`. */
  | ({ op: 'store' } & Access)
  /** A new object, with an argument for each key. An instance has no keys. */
  | { op: 'make'; shape: 'array' | 'object' | 'cell' | 'closure' | 'instance'; keys: string[]; code?: Code; of?: Entity }
  /** `callee, this, ...arguments`, with a callee whose source is not known yet, or at all. */
  | ({ op: 'call' } & CallInfo)
  /** An argument for each parameter of `fn`. */
  | { op: 'invoke'; fn: Fn }
  /** `test`. The results are what the chosen block yields. */
  | { op: 'if'; /** Set when it chooses among the guesses at a callee. */ guard?: boolean }
  /**
   * The arguments start the parameters of the first block, the head, which yields the test. The second, the body,
   * sees those parameters but nothing else of the head, and yields their next values. The results are their last.
   */
  | { op: 'loop'; directive?: Directive }
  /** `region, steps, snapshots`, and then the arguments and the results of the loop before it. Each block is that loop's body; see checkpoint/unfold.ts. */
  | { op: 'replay' }
  | { op: 'throw' }
  /** These two exist only while a function is lowered. A jump leaves the block with the same label. */
  | { op: 'block' | 'jump'; label: object }
  /** The tape. A pop's results match a push's arguments, and the kinds say which tape each is on. */
  | { op: 'push' | 'pop'; kinds: number[] };

export type Stmt = Common & Operation;
export type StmtOf<Op extends Stmt['op']> = Stmt & { op: Op };

export interface Fn {
  name: string;
  /** The parameters are the callee, `this`, `arity` arguments, and with `rest` an array of the others. */
  block: Block;
  arity: number;
  rest: boolean;
  /** It also yields whether it threw, and what. */
  catching: boolean;
  site: Site;
  /** What to call to run it as it was written. */
  source?: Entity;
  /** Inline it wherever it is called: it is a closure, or part of the prelude. */
  eager?: boolean;
  recursive?: boolean;
  /** The functions that have been inlined into it, and the statements that further copies of them added. */
  inlined?: { sources: Set<t.Node>; repeated: number };
  /** Set by the analysis when a call of it takes part in the derivative. */
  active?: boolean;
}
