// The forward half of every mode: gives each active object a shadow, and in the tangent mode each active number its tangent.
// One variable, a value's twin, holds whichever of the two the value turns out to need.
import { Builder, constant, newVar, ONE, UNDEFINED, ZERO } from '../ir/build.ts';
import { ELEMENTS, fieldOf } from '../ir/effects.ts';
import { isOnly, mayBe, NUMBER, OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Fn, Stage, Stmt, StmtOf, Var } from '../ir/types.ts';
import { functionsOf } from '../ir/walk.ts';
import type { Program } from '../program.ts';
import { SIZE_KEYS } from '../rules/builtins.ts';
import { partialsOf } from '../rules/formulas.ts';
import { NATIVES } from '../rules/natives.ts';
import { linkedCall } from './linked.ts';
import { type Multiplication, product, sum, type Term, termOf, valueOf } from './terms.ts';

/** A `recording` may be swept back many times, and at any later time. */
export type Mode = 'tangent' | 'gradient' | 'recording';

/** A new cell. As -0 is no integer, V8 stores it as it will store the adjoint, and never has to convert the shadow. */
const EMPTY = constant(-0);

export class Shadows {
  readonly mode: Mode;
  readonly b: Builder;
  readonly #program: Program;
  readonly #multiplication: Multiplication;
  /** That of the statement at hand, if it is in a checkpointed loop. */
  #stage: Stage | undefined;
  readonly #twins = new Map<Atom, Atom>();
  /** Twins as they were read, before any lookup, which a number does not need. */
  readonly #cells = new Map<Atom, Atom>();
  /** For each function, the parameters that get a twin, and the results that do. */
  readonly #signatures = new Map<Fn, { params: number[]; results: number[] }>();

  constructor(program: Program, mode: Mode, multiplication: Multiplication) {
    this.#multiplication = multiplication;
    this.mode = mode;
    this.b = new Builder(program.root.site);
    this.#program = program;
  }

  run(): void {
    const { root, wrt } = this.#program, fns = functionsOf(root).filter((fn) => fn.active);
    for (const fn of fns) this.#signatures.set(fn, { params: this.#twinned(fn.block.params), results: fn === root ? [0] : this.#twinned(fn.block.yields) });
    for (const fn of fns) {
      const { block } = fn, { params, results } = this.#signatures.get(fn)!;
      block.params = [...block.params, ...params.map((i) => this.#newTwin(block.params[i]))];
      if (fn === root) block.params[1].kind = OBJECT;
      this.#block(block, results, () => void (fn === root && !wrt && this.b.native('noteInputs', ...block.params)));
    }
  }

  /** Undefined where the value is a constant. */
  twinOf(atom: Atom): Atom | undefined {
    if (atom.type !== 'static') return this.#twins.get(atom);
    return this.#program.outsideActive && mayBe(atom, OBJECT) ? this.#lookUp(atom, UNDEFINED) : undefined;
  }

  /** What a new cell holds for a value. */
  cellOf(atom: Atom): Atom {
    const twin = this.twinOf(atom);
    return twin ? this.b.native(this.mode === 'tangent' ? 'twinFor' : 'cellFor', twin) : this.mode === 'tangent' ? ZERO : EMPTY;
  }

  kept(shadow: Var): Var {
    return this.mode === 'recording' ? this.b.native('keep', shadow) : shadow;
  }

  /** Sets the twin of a value that has just been got, which may have come without its shadow. */
  define(variable: Var, twin: () => Atom | undefined, holder: Atom[] = [UNDEFINED, UNDEFINED, UNDEFINED]): void {
    if (!this.#hasTwin(variable)) return;
    const given = this.#stage === 'taped' ? this.b.native('replayedShadow', variable, ...holder) : twin();
    const found = variable.active!.lookup && this.#stage !== 'taped' ? this.#lookUp(variable, given ?? UNDEFINED) : given;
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
    return this.mode === 'tangent' ? !!atom.active : !!atom.active?.shadow;
  }

  #twinned(atoms: Atom[]): number[] {
    return atoms.flatMap((atom, i) => (this.#hasTwin(atom) ? i : []));
  }

  #newTwin(variable: Var): Var {
    const twin = newVar(variable.name && `d_${variable.name}`);
    this.#twins.set(variable, twin);
    return twin;
  }

  #passed = (atom: Atom): Atom => this.twinOf(atom) ?? (this.mode === 'tangent' ? ZERO : UNDEFINED);

  /** Adds the twins of the chosen yields. */
  #block(block: Block, chosen: number[], start?: () => void): void {
    Object.assign(block, this.b.block(() => {
      start?.();
      for (const stmt of block.body) {
        this.b.site = stmt.site;
        this.#statement(stmt);
      }
      return [...block.yields, ...chosen.map((i) => this.#passed(block.yields[i]))];
    }, block.params));
  }

  #statement(stmt: Stmt): void {
    const { b } = this, { args, results, blocks, facts } = stmt, [result] = results;
    this.#stage = facts?.stage;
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
    if (stmt.op === 'store' && facts?.active) this.#store(stmt);
    else if (stmt.op === 'make' || (stmt.op === 'native' && stmt.name !== 'replayed')) this.#allocation(stmt);
    else if (stmt.op === 'load' && facts?.active) {
      this.#locate(stmt);
      this.define(result, () => this.#load(stmt), [args[0], stmt.shadow!, stmt.slot!]);
    } else for (const value of results) if (!this.#twins.has(value)) this.define(value, () => (stmt.op === 'prim' && facts?.active ? this.#tangent(stmt) : undefined));
  }

  #structure(stmt: Stmt): void {
    const { args, results, blocks: [first, second], facts } = stmt, chosen = this.#twinned(results), { params } = first;
    const note = (variables: Var[]): void => {
      for (const i of facts?.carriesObjects && facts.stage === 'first' ? chosen : []) this.b.native('noteShadow', variables[i], this.twinOf(variables[i])!);
    };
    if (stmt.op === 'loop') {
      stmt.args = [...args, ...chosen.map((i) => this.#passed(args[i]))];
      first.params = [...params, ...chosen.map((i) => this.#newTwin(params[i]))];
    }
    this.#block(first, stmt.op === 'if' ? chosen : []);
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

  #tangent(stmt: StmtOf<'prim'>): Atom {
    const { b } = this;
    let total: Term | undefined;
    for (const [arg, partial] of partialsOf(b, stmt).terms) {
      const twin = this.#cells.get(arg) ?? this.twinOf(arg);
      if (twin) total = sum(b, total, product(b, termOf(isOnly(twin, NUMBER) ? twin : b.native('orZero', twin)), termOf(partial), this.#multiplication));
    }
    return valueOf(b, total);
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
    const { b } = this, [, , value] = stmt.args;
    this.#locate(stmt);
    if (this.mode !== 'tangent' && stmt.facts!.typed) return;
    // Only in a replay can the cell hold an adjoint already.
    if (this.#stage === 'taped') b.native('openCell', stmt.shadow!, stmt.slot!);
    else b.native('setCell', stmt.shadow!, stmt.slot!, this.cellOf(value));
  }

  #allocation(stmt: StmtOf<'make' | 'native'>): void {
    const { b } = this, { args, results: [result], facts } = stmt;
    if (!result?.active?.shadow) return;
    const isAlias = stmt.op === 'native' && NATIVES[stmt.name].flow === 'alias', isLogged = !isAlias && !!facts?.logged;
    // A replay that takes an object from the log takes its first shadow too.
    const made = isAlias ? this.#aliasShadow(stmt) : isLogged && this.#stage === 'taped' ? b.native('replayedShadow', result, UNDEFINED, UNDEFINED, UNDEFINED) : this.#newShadow(stmt);
    const shadow = facts?.born && !isAlias ? b.native('adopt', result, made) : made;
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
    return name === 'subarray' ? b.native('subarrayShadow', result, args[0], source) : name === 'view' ? b.native('viewShadow', result, source) : source;
  }
}
