// The forward half of every mode: gives each active object a shadow, and in the tangent mode each active number its tangent.
// One variable, a value's twin, holds whichever of the two the value turns out to need.
import { Builder, constant, newVar, ONE, UNDEFINED, ZERO } from '../ir/build.ts';
import { ELEMENTS, fieldOf } from '../ir/effects.ts';
import { isOnly, mayBe, NUMBER, OBJECT } from '../ir/kinds.ts';
import { NATIVES } from '../ir/natives.ts';
import type { Atom, Block, Fn, Stage, Stmt, StmtOf, Var } from '../ir/types.ts';
import { functionsOf } from '../ir/walk.ts';
import type { Program } from '../program.ts';
import { SIZE_KEYS } from '../rules/builtins.ts';
import { type Decision, decisionsOf, testOf } from '../rules/decisions.ts';
import { type Partials, partialsOf } from '../rules/formulas.ts';
import { type Callees, linkedCall } from './linked.ts';
import { type Multiplication, product, sum, type Term, termOf, valueOf } from './terms.ts';
import { noteDecision, tracedPrim, tracedStop } from './traced.ts';

export interface Settings {
  mode: 'tangent' | 'trace' | 'gradient' | 'recording';
  multiplication: Multiplication;
  callees: Callees;
  /** The root is called by one of the runtime's operators or solvers, and what it has captured may come without shadows. */
  isCallback?: boolean;
  /** Set where several directions share the partials, which the last of them writes out. */
  shared?: { partials: Map<Stmt, [Stmt[], Partials]>; isLast: boolean };
}

/** A new cell. As -0 is no integer, V8 stores it as it will store the adjoint, and never has to convert the shadow. */
const EMPTY = constant(-0);

export class Shadows {
  readonly mode: Settings['mode'];
  /** Numbers have twins too. */
  readonly isForward: boolean;
  readonly callees: Callees;
  readonly b: Builder;
  readonly #program: Program;
  readonly #settings: Settings;
  readonly #spreads = new Map<Atom, Stmt>();
  /** That of the statement at hand, if it is in a checkpointed loop. */
  #stage: Stage | undefined;
  readonly #twins = new Map<Atom, Atom>();
  /** Twins as they were read, before any lookup, which a number does not need. */
  readonly #cells = new Map<Atom, Atom>();
  /** For each function, the parameters that get a twin, and the results that do. */
  readonly #signatures = new Map<Fn, { params: number[]; results: number[] }>();

  constructor(program: Program, settings: Settings) {
    this.#settings = settings;
    this.mode = settings.mode;
    this.isForward = this.mode === 'tangent' || this.mode === 'trace';
    this.callees = settings.callees;
    this.b = new Builder(program.root.site);
    this.#program = program;
  }

  run(): void {
    const { root } = this.#program, { isCallback } = this.#settings, fns = functionsOf(root).filter((fn) => fn.active);
    for (const fn of fns) {
      const { params, yields } = fn.block;
      this.#signatures.set(fn, fn === root ? { params: isCallback ? [0, 1, 2] : [0], results: [0] } : { params: this.#twinned(params), results: this.#twinned(yields) });
    }
    for (const fn of fns) {
      const { block } = fn, { params, results } = this.#signatures.get(fn)!;
      block.params = [...block.params, ...params.map((i) => this.#newTwin(block.params[i]))];
      this.#block(block, results, fn === root ? () => this.#enter(block.params) : undefined);
    }
  }

  #enter(params: Var[]): void {
    if (this.#settings.isCallback) return params.slice(0, 2).forEach((param) => this.define(param, () => this.#twins.get(param)));
    params.at(-1)!.kind = OBJECT;
    if (!this.#program.wrt) this.b.native('noteInputs', ...params);
  }

  /** Undefined where the value is a constant. */
  twinOf(atom: Atom): Atom | undefined {
    if (atom.type !== 'static') return this.#twins.get(atom);
    return this.#program.outsideActive && mayBe(atom, OBJECT) ? this.#lookUp(atom, UNDEFINED) : undefined;
  }

  /** What a new cell holds for a value. */
  cellOf(atom: Atom): Atom {
    const twin = this.twinOf(atom);
    return twin ? this.b.native(this.isForward ? 'twinFor' : 'cellFor', twin) : this.isForward ? ZERO : EMPTY;
  }

  kept(shadow: Var): Var {
    return this.mode === 'recording' ? this.b.native('keep', shadow) : shadow;
  }

  /** Sets the twin of a value that has just been got, which may have come without its shadow. */
  define(variable: Var, twin: () => Atom | undefined, holder: Atom[] = [UNDEFINED, UNDEFINED, UNDEFINED]): void {
    if (!this.#hasTwin(variable)) return;
    const given = this.#stage === 'taped' ? this.b.native('replayedShadow', variable, ...holder) : twin();
    const mayLack = variable.active!.lookup || (this.#settings.isCallback && variable.active!.shadow);
    const found = mayLack && this.#stage !== 'taped' ? this.#lookUp(variable, given ?? UNDEFINED) : given;
    if (given) this.#cells.set(variable, given);
    if (this.#stage === 'first') this.b.native('noteShadow', variable, found ?? UNDEFINED);
    if (found?.type === 'var') found.name ||= variable.name && `d_${variable.name}`;
    if (found) this.#twins.set(variable, found);
  }

  #lookUp(value: Atom, given: Atom): Atom {
    return this.b.native(this.#program.exposes ? 'outsideShadow' : 'knownShadow', value, given);
  }

  #hasTwin(atom: Atom): boolean {
    if (atom.type !== 'var') return atom.type === 'static' && this.#program.outsideActive;
    return this.isForward ? !!atom.active : !!atom.active?.shadow;
  }

  #twinned(atoms: Atom[]): number[] {
    return atoms.flatMap((atom, i) => (this.#hasTwin(atom) ? i : []));
  }

  #newTwin(variable: Var): Var {
    const twin = newVar(variable.name && `d_${variable.name}`);
    this.#twins.set(variable, twin);
    return twin;
  }

  #passed = (atom: Atom): Atom => this.twinOf(atom) ?? (this.isForward ? ZERO : UNDEFINED);

  /** Adds the twins of the chosen yields. */
  #block(block: Block, chosen: number[], start?: () => void, end?: () => void): void {
    Object.assign(block, this.b.block(() => {
      start?.();
      for (const stmt of block.body) {
        this.b.site = stmt.site;
        this.#statement(stmt);
      }
      end?.();
      return [...block.yields, ...chosen.map((i) => this.#passed(block.yields[i]))];
    }, block.params));
  }

  #statement(stmt: Stmt): void {
    const { b } = this, { args, results, blocks, facts } = stmt, [result] = results;
    this.#stage = this.isForward ? undefined : facts?.stage;
    for (const decision of this.#program.watches ? decisionsOf(stmt, this.#program.followsStops) : []) if (!decision.throughResult || result.active) this.#decide(decision);
    if (stmt.op === 'native' && stmt.name === 'spreadMath') this.#spreads.set(result, stmt);
    if (stmt.op === 'call' && facts?.active) return linkedCall(this, stmt);
    if (stmt.op === 'replay') return this.#replay(stmt);
    if (blocks.length) return this.#structure(stmt);
    if (stmt.op === 'store') this.#checkStore(stmt);
    if (stmt.op === 'load' && facts?.useful && this.#twins.has(args[0])) b.native('checkSize', args[0], this.#passed(args[0]), args[1]);
    if (stmt.op === 'invoke' && stmt.fn.active) {
      const signature = this.#signatures.get(stmt.fn)!;
      stmt.args = [...args, ...signature.params.map((i) => this.#passed(args[i]))];
      stmt.results = [...results, ...signature.results.map((i) => this.#newTwin(results[i]))];
    }
    b.body.push(stmt);
    const flow = stmt.op === 'native' ? NATIVES[stmt.name].flow : undefined;
    // An iteration that is traced shows by its cells what it has set, even to a constant.
    if (stmt.op === 'store' && (facts?.active || (this.#settings.isCallback && this.#twins.has(args[0])))) this.#store(stmt);
    else if (flow === 'plan') this.#plan(stmt);
    else if (flow === 'stop' && this.#program.followsStops) this.define(result, () => tracedStop(b, stmt, (atom) => this.twinOf(atom)));
    else if (stmt.op === 'make' || (stmt.op === 'native' && stmt.name !== 'replayed' && flow !== 'outside')) this.#allocation(stmt);
    else if (stmt.op === 'load' && facts?.active) {
      this.#locate(stmt);
      this.define(result, () => this.#load(stmt), [args[0], stmt.shadow!, stmt.slot!]);
    } else for (const value of results) if (!this.#twins.has(value)) this.define(value, () => (stmt.op === 'prim' && facts?.active ? this.#tangent(stmt) : undefined));
  }

  #structure(stmt: Stmt): void {
    const { args, results, blocks: [first, second], facts } = stmt, chosen = this.#twinned(results), { params } = first;
    const note = (variables: Var[]): void => {
      for (const i of facts?.carriesObjects && facts.stage === 'first' && !this.isForward ? chosen : []) this.b.native('noteShadow', variables[i], this.twinOf(variables[i])!);
    };
    if (stmt.op === 'loop') {
      stmt.args = [...args, ...chosen.map((i) => this.#passed(args[i]))];
      first.params = [...params, ...chosen.map((i) => this.#newTwin(params[i]))];
    }
    this.#block(first, stmt.op === 'if' ? chosen : [], undefined, () => void (stmt.op === 'loop' && this.#program.watches && this.#decide(testOf(first.yields[0]))));
    this.#block(second, chosen, () => note(params));
    stmt.results = [...results, ...chosen.map((i) => this.#newTwin(results[i]))];
    this.b.body.push(stmt);
    note(results);
  }

  /** A replay finds the shadow of each object by the object itself. */
  #replay(stmt: Stmt): void {
    const { b } = this, { args: [region, steps, , ...values], blocks: [, taped] } = stmt;
    b.native('leaveRegion', region, steps, b.array(values.slice(values.length / 2).flatMap((result) => this.twinOf(result) ?? [])));
    this.#block(taped, [], () => {
      this.#stage = 'taped';
      for (const param of taped.params) this.define(param, () => undefined);
    });
    b.body.push(stmt);
  }

  #decide(decision: Decision): void {
    noteDecision(this.b, decision, (atom) => this.twinOf(atom));
  }

  #partials(stmt: StmtOf<'prim'>): Partials {
    const { b } = this, { shared } = this.#settings;
    if (!shared) return partialsOf(b, stmt);
    const own = new Builder(stmt.site), [body, partials] = shared.partials.get(stmt) ?? shared.partials.set(stmt, [own.body, partialsOf(own, stmt)]).get(stmt)!;
    if (shared.isLast) b.body.push(...body);
    return partials;
  }

  #tangent(stmt: StmtOf<'prim'>): Atom {
    const { b } = this, twinOf = (atom: Atom): Atom | undefined => this.#cells.get(atom) ?? this.#twins.get(atom);
    if (this.mode === 'trace') return tracedPrim(b, stmt, stmt.name === 'withValue' ? (atom) => this.twinOf(atom) : twinOf, this.#spreads.get(stmt.args[0]));
    let total: Term | undefined;
    for (const [arg, partial] of this.#partials(stmt).terms) {
      const twin = twinOf(arg);
      if (twin) total = sum(b, total, product(b, termOf(isOnly(twin, NUMBER) ? twin : b.native('orZero', twin)), termOf(partial), this.#settings.multiplication));
    }
    return valueOf(b, total);
  }

  #plan(stmt: Stmt): void {
    const { b } = this, twins = stmt.args.slice(0, 3).map((arg) => this.twinOf(arg) ?? UNDEFINED);
    if (!stmt.facts?.active) return;
    if (this.isForward) b.native(this.mode === 'trace' ? 'planTrace' : 'planTangent', stmt.results[0], ...twins);
    else stmt.shadow = b.array(twins);
  }

  /** A variable outside the function has its shadow under the identity of its setter. */
  #shadowOf(object: Atom): Atom {
    return (object.type === 'static' ? this.#lookUp(object, UNDEFINED) : this.twinOf(object)) ?? UNDEFINED;
  }

  /** The frame's shadow is always there, and so is one that has just been made. */
  #present(shadow: Atom): Atom {
    return isOnly(shadow, OBJECT) ? shadow : this.b.native('present', shadow);
  }

  /** Finds the cell that holds the derivative of what a load or store touches. */
  #locate(stmt: StmtOf<'load' | 'store'>): void {
    const { b } = this, [object, key] = stmt.args, shadow = stmt.shadow ?? this.#shadowOf(object);
    if (stmt.via === 'entry' || stmt.via === 'key') [stmt.shadow, stmt.slot] = [b.native('present', b.native('entryShadow', shadow, key)), stmt.via === 'entry' ? ONE : ZERO];
    else [stmt.shadow, stmt.slot] = [this.#present(SIZE_KEYS.has(fieldOf(key)) ? b.native('lengthShadow', shadow) : shadow), key];
  }

  #load(stmt: StmtOf<'load'>): Atom {
    const { b } = this;
    if (fieldOf(stmt.args[1]) === 'buffer' && !stmt.via) return b.native('bufferShadow', stmt.args[0], this.#shadowOf(stmt.args[0]));
    const cell = b.native('cell', stmt.shadow!, stmt.slot!);
    if (stmt.plain || stmt.facts!.field === ELEMENTS) b.body.at(-1)!.facts = { objects: stmt.facts!.objects, field: stmt.facts!.field };
    return cell;
  }

  #checkStore(stmt: StmtOf<'store'>): void {
    const { b } = this, { args: [object, key, value], facts } = stmt;
    if (!facts) return;
    if (facts.active || (facts.outside && this.#hasTwin(object))) stmt.shadow = this.#shadowOf(object);
    if (this.#stage === 'taped') return;
    if (this.#stage === 'first' && facts.active && this.#hasTwin(value)) b.native('noteHolder', stmt.shadow!, this.#passed(value));
    if (facts.outside || (facts.active && object.type === 'static')) b.native('noteWrite', object, stmt.shadow ?? UNDEFINED, constant(!!facts.active && !!facts.varied));
    if (facts.outside && facts.varied && !stmt.via && !stmt.plain && facts.field !== ELEMENTS) b.native('checkField', object, key);
    if (facts.converts) b.native('checkStored', object, value);
  }

  #store(stmt: StmtOf<'store'>): void {
    const { b } = this, [object, , value] = stmt.args;
    this.#locate(stmt);
    if (!this.isForward && stmt.facts!.typed) return;
    // Only in a replay can the cell hold an adjoint already.
    if (this.#stage === 'taped') b.native('openCell', stmt.shadow!, stmt.slot!);
    else if (this.mode === 'trace' && stmt.facts?.mayRound && this.#hasTwin(value)) b.native('setCell', stmt.shadow!, stmt.slot!, b.native('stored', object, value, this.cellOf(value)));
    else b.native('setCell', stmt.shadow!, stmt.slot!, this.cellOf(value));
  }

  #allocation(stmt: StmtOf<'make' | 'native'>): void {
    const { b } = this, { args, results: [result], facts } = stmt;
    if (!result?.active?.shadow) return;
    const isAlias = stmt.op === 'native' && NATIVES[stmt.name].flow === 'alias', isLogged = !isAlias && !!facts?.logged && !!this.#stage;
    // A replay that takes an object from the log takes its first shadow too.
    const made = isAlias ? this.#aliasShadow(stmt) : isLogged && this.#stage === 'taped' ? b.native('replayedShadow', result, UNDEFINED, UNDEFINED, UNDEFINED) : this.#newShadow(stmt);
    const shadow = facts?.born && !isAlias && this.#stage ? b.native('adopt', result, made) : made;
    if (isLogged && this.#stage === 'first') {
      b.native('noteShadow', result, shadow);
      b.native('noteHolder', shadow, shadow);
    }
    if (isAlias && this.#stage) b.native('adoptView', result, shadow, args[0], this.#passed(args[0]));
    if (stmt.op === 'make' && stmt.shape !== 'instance') stmt.shadow = shadow;
    if (shadow.type === 'var') shadow.name ||= result.name && `d_${result.name}`;
    this.#twins.set(result, shadow);
  }

  #newShadow(stmt: StmtOf<'make' | 'native'>): Atom {
    const { b } = this;
    if (stmt.op !== 'make' || stmt.shape === 'instance') return b.native(stmt.op === 'native' && /^(array|list)$/.test(NATIVES[stmt.name].flow!) ? 'listShadowLike' : 'shadowLike', stmt.results[0]);
    const cells = stmt.args.map((arg) => this.cellOf(arg));
    return this.kept(stmt.shape === 'array' ? b.array(cells) : b.object(stmt.keys, cells));
  }

  #aliasShadow({ name, args, results: [result] }: StmtOf<'native'>): Atom {
    const { b } = this, source = this.twinOf(args[0]) ?? UNDEFINED;
    if (name === 'listOf' || name === 'listOnce') return b.native('listShadow', result, args[0], source, args[2]);
    if (name === 'subarrayValue') return b.native('subarrayShadow', args[1], args[2], source);
    return name === 'subarray' ? b.native('subarrayShadow', result, args[0], source) : name === 'view' ? b.native('viewShadow', result, source) : source;
  }
}
