// Writes a function of the IR as an arrow function.
import type * as t from '@babel/types';
import { staticOf } from '../ir/build.ts';
import { isPure } from '../ir/effects.ts';
import { NULLISH } from '../ir/kinds.ts';
import { Numbering, VarMap } from '../ir/tables.ts';
import type { Atom, Block, Fn, Site, Stmt, StmtOf, Var } from '../ir/types.ts';
import { forEachBlock } from '../ir/walk.ts';
import { asLines } from './lines.ts';
import { array, arrow, assign, block, call, conditional, declare, identifier, literal, returning, statement, unary, when } from './nodes.ts';
import { expressionFor, logged, nativeCall, repeats, type Writer } from './operations.ts';
import type { References } from './references.ts';
import { Tapes } from './tapes.ts';

/** Deeper expressions are hard to read, and at length overflow the stacks of other tools. */
const DEEPEST = 6;

const USE_TAPE = new Set(['callForward', 'hostForward', 'callReverse', 'nextStep']);

/** A call that no derivative passes through goes to the function as it was written. */
const runsAsWritten = ({ active, source, rest, catching }: Fn): boolean => !active && !!source && !rest && !catching;

/** Where a statement maps to. For code from another module, that is the call that leads there. */
function locationOf(innermost: Site): t.SourceLocation | undefined {
  for (let site: Site | undefined = innermost; site; site = site.caller) {
    const { module, node: { loc } } = site;
    if (loc && module === module.graph.current) return { start: loc.start, end: loc.start, filename: loc.filename, identifierName: undefined };
  }
  return undefined;
}

/** For each variable that is used, the block of its one use, or null. */
function homesIn(root: Block, numbering: Numbering): VarMap<Block | null> {
  const homes = new VarMap<Block | null>(numbering);
  forEachBlock(root, (inner) => {
    const use = (atom: Atom, stmt: Stmt | undefined, i: number): void => {
      if (atom.type === 'var') homes.set(atom, homes.get(atom) !== undefined || (stmt && repeats(stmt, i)) ? null : inner);
    };
    for (const stmt of inner.body) for (let i = 0; i < stmt.args.length; i++) use(stmt.args[i], stmt, i);
    for (const atom of inner.yields) use(atom, undefined, 0);
  });
  return homes;
}

/** The statements that are written where their one result is used: any pure operation, and a read that is all its block does. */
function inlinedIn(root: Block, homes: VarMap<Block | null>, numbering: Numbering): VarMap<Stmt> {
  const inlined = new VarMap<Stmt>(numbering), depths = new VarMap<number>(numbering), deeper = (most: number, arg: Atom): number => Math.max(most, depths.get(arg) ?? 0);
  forEachBlock(root, (inner) => {
    for (const stmt of inner.body) {
      const result = stmt.results[0], isAlone = inner !== root && inner.body.length === 1 && inner.yields.length === 1 && ((stmt.op === 'native' && !USE_TAPE.has(stmt.name)) || stmt.op === 'load');
      if (homes.get(result) !== inner || !(isAlone || isPure(stmt)) || (stmt as StmtOf<'prim'>).name === 'number') continue;
      const depth = stmt.args.reduce(deeper, 0) + 1;
      if (depth > DEEPEST) continue;
      depths.set(result, depth);
      inlined.set(result, stmt);
    }
  });
  return inlined;
}

class FunctionWriter implements Writer {
  readonly references: References;
  readonly #numbering = new Numbering();
  readonly #names = new VarMap<string>(this.#numbering);
  readonly #locals = new Map<string, string>();
  readonly #counts = new Map<string, number>();
  readonly #inlined: VarMap<Stmt>;
  readonly #homes: VarMap<Block | null>;
  readonly #shared = new Set<Atom>();
  readonly #tapes: Tapes;
  readonly #nameOf: (fn: Fn) => string;

  constructor(references: References, fn: Fn, nameOf: (fn: Fn) => string) {
    this.references = references;
    this.#nameOf = nameOf;
    this.#homes = homesIn(fn.block, this.#numbering);
    this.#inlined = inlinedIn(fn.block, this.#homes, this.#numbering);
    this.#tapes = new Tapes(this, fn.block);
  }

  write({ block: body }: Fn): t.Expression {
    const params = [this.local('sweep').name, ...body.params.map((param) => this.#name(param))], statements = [...this.#tapes.open(), ...this.#body(body), ...this.#tapes.save()];
    if (body.yields.length) statements.push(returning(body.yields.length > 1 ? array(body.yields.map(this.value)) : this.value(body.yields[0])));
    return arrow(params, this.#locals.has('scratch') ? [declare('let', [this.local('scratch'), literal(0)]), ...statements] : statements);
  }

  local = (name: string): t.Identifier => identifier(this.#locals.get(name) ?? this.#locals.set(name, this.#fresh(name)).get(name)!);

  function = (fn: Fn): t.Identifier => identifier(this.#nameOf(fn));

  value = (atom: Atom): t.Expression => {
    // An unset value is never read. As a number, it lets V8 keep a variable of numbers unboxed.
    if (atom.type === 'const') return literal(atom.unset ? 0 : atom.value);
    if (atom.type === 'static') return this.references.of(atom.entity);
    const source = this.#inlined.get(atom);
    return source ? expressionFor(this, source) : this.#variable(atom);
  };

  #name(variable: Var): string {
    let name = this.#names.get(variable);
    if (!name) this.#names.set(variable, (name = this.#fresh(variable.name.startsWith('_ad') ? variable.name.slice(3) : variable.name)));
    return name;
  }

  #fresh(hint: string): string {
    return this.references.additions.name(hint, this.#counts);
  }

  #variable = (variable: Var): t.Identifier => identifier(this.#name(variable));

  #body({ body }: Block): t.Statement[] {
    const nodes: t.Statement[] = [], { printsOnly } = this.references.additions;
    let site: Site | undefined, loc: t.SourceLocation | undefined;
    for (const stmt of body) {
      if (this.#inlined.get(stmt.results[0])) continue;
      if (stmt.site !== site) loc = locationOf((site = stmt.site));
      for (const made of this.#statement(stmt)) {
        for (const node of printsOnly ? asLines(made) : [made]) {
          if (loc) node.loc = loc;
          nodes.push(node);
        }
      }
    }
    return nodes;
  }

  #bind(results: Var[], value: t.Expression): t.Statement {
    if (!results.length) return statement(value);
    return declare('const', [results.length > 1 ? { type: 'ArrayPattern', elements: results.map(this.#variable) } : this.#variable(results[0]), value]);
  }

  #statement(stmt: Stmt): t.Statement[] {
    const tapes = this.#tapes;
    switch (stmt.op) {
      case 'if': return this.#branch(stmt);
      case 'loop': return this.#loop(stmt);
      case 'throw': return [{ type: 'ThrowStatement', argument: this.value(stmt.args[0]) }];
      case 'push': return tapes.push(stmt);
      case 'pop': return tapes.pop(stmt);
      case 'invoke':
        if (runsAsWritten(stmt.fn)) return [this.#bind(stmt.results, nativeCall(this, [staticOf(stmt.fn.source!), ...stmt.args.slice(1)], {}))];
        return [...tapes.save(), this.#bind(stmt.results, call(identifier(this.#nameOf(stmt.fn)), this.local('sweep'), ...stmt.args.map(this.value))), ...tapes.restore()];
      case 'call': return stmt.catching ? this.#caughtOnce(stmt) : [this.#bind(stmt.results, expressionFor(this, stmt))];
      case 'native': {
        const done = this.#bind(stmt.results.filter(({ kind }) => kind !== NULLISH), expressionFor(this, stmt));
        return USE_TAPE.has(stmt.name) ? [...tapes.save(), done, ...tapes.restore()] : [done];
      }
      default: return [this.#bind(stmt.results, expressionFor(this, stmt))];
    }
  }

  #caughtOnce(stmt: Stmt): t.Statement[] {
    if (!stmt.facts?.logged) return this.#caught(stmt);
    const values = stmt.results.map((result) => logged(this, stmt, () => this.#variable(result)));
    return stmt.facts.stage === 'first' ? [...this.#caught(stmt), ...values.map(statement)] : stmt.results.map((result, i) => this.#bind([result], values[i]));
  }

  #caught(stmt: Stmt): t.Statement[] {
    const [value, threw, error] = stmt.results, handler = block([statement(assign(this.#variable(error), this.local('error'))), statement(assign(this.#variable(threw), literal(true)))]);
    const attempt = block([statement(assign(this.#variable(value), expressionFor(this, stmt)))]);
    const guarded: t.TryStatement = { type: 'TryStatement', block: attempt, handler: { type: 'CatchClause', param: this.local('error'), body: handler } };
    return [declare('let', [this.#variable(value)], [this.#variable(threw), literal(false)], [this.#variable(error)]), guarded];
  }

  /** A branch that ends an arm of another, and only feeds that one's results, assigns to the same variables. */
  #share(results: Var[], { body, yields }: Block): void {
    const last = body.at(-1);
    for (const [i, atom] of last?.op === 'if' ? yields.entries() : []) {
      if (atom.type !== 'var' || !last!.results.includes(atom) || !this.#homes.get(atom)) continue;
      this.#shared.add(atom);
      this.#names.set(atom, this.#name(results[i]));
    }
  }

  #branch({ args: [test], results, blocks }: Stmt): t.Statement[] {
    for (const arm of blocks) this.#share(results, arm);
    const bodies = blocks.map((arm) => this.#body(arm)), own = results.filter((result) => !this.#shared.has(result));
    if (results.length === 1 && bodies.every((body) => !body.length)) {
      const chosen = conditional(this.value(test), this.value(blocks[0].yields[0]), this.value(blocks[1].yields[0]));
      return [own.length ? this.#bind(results, chosen) : statement(assign(this.#variable(results[0]), chosen))];
    }
    const [first, second] = blocks.map(({ yields }, i) => [...bodies[i], ...results.flatMap((result, j) => {
      const atom = yields[j];
      return this.#shared.has(atom) || (atom.type === 'const' && atom.unset) ? [] : statement(assign(this.#variable(result), this.value(atom)));
    })]);
    const branch = first.length ? when(this.value(test), block(first), second.length ? block(second) : undefined) : when(unary('!', this.value(test)), block(second));
    return own.length ? [declare('let', ...own.map((result): [t.Identifier, t.Expression] => [this.#variable(result), literal(0)])), branch] : [branch];
  }

  #loop({ args, results, blocks: [head, body] }: Stmt): t.Statement[] {
    const { params } = head, start = declare('let', ...params.map((param, i): [t.Identifier, t.Expression] => [this.#variable(param), this.value(args[i])]));
    const before = this.#body(head), test = this.value(head.yields[0]), statements = [...this.#body(body), ...this.#advance(params, body.yields)];
    results.forEach((result, i) => this.#names.set(result, this.#name(params[i])));
    const inside = before.length ? [...before, when(unary('!', test), { type: 'BreakStatement' }), ...statements] : statements;
    return [...(params.length ? [start] : []), { type: 'WhileStatement', test: before.length ? literal(true) : test, body: block(inside) }];
  }

  /** Assigns all at once: a value that reads an earlier parameter is computed first. */
  #advance(params: Var[], values: Atom[]): t.Statement[] {
    const positions = new Map<Atom, number>(params.map((param, i) => [param, i]));
    const readsBefore = (atom: Atom, i: number): boolean => (positions.get(atom) ?? i) < i || !!this.#inlined.get(atom)?.args.some((arg) => readsBefore(arg, i));
    const held = values.map((atom, i) => (readsBefore(atom, i) ? this.#fresh('next') : undefined));
    return [
      ...held.flatMap((name, i) => (name ? declare('const', [identifier(name), this.value(values[i])]) : [])),
      ...params.map((param, i) => statement(assign(this.#variable(param), held[i] ? identifier(held[i]) : this.value(values[i])))),
    ];
  }
}

export const writeFunction = (references: References, fn: Fn, nameOf: (fn: Fn) => string): t.Expression => new FunctionWriter(references, fn, nameOf).write(fn);
