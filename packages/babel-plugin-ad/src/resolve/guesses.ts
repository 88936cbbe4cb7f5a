// What a callee or a property may be when the source does not say. Each guess is tested at run time.
import * as t from '@babel/types';
import type { Analysis } from '../analyse/analysis.ts';
import { type Place, TEXT } from '../analyse/flows.ts';
import { isForeign, isListPlace } from '../analyse/heap.ts';
import { altered, type Builder, constant, staticOf } from '../ir/build.ts';
import { mayBe, NUMBER, STRING } from '../ir/kinds.ts';
import type { Atom, Stmt } from '../ir/types.ts';
import type { Functions } from '../library.ts';
import { classOf, type Inherited, inherited, isClass, isInView, lineageOf } from '../modules/classes.ts';
import { definitionOf, functionsIn } from '../modules/definitions.ts';
import { type Entity, global, globalPath } from '../modules/entities.ts';
import type { Scope } from '../modules/scope.ts';
import { type Call, invokeCode, preludeMethod } from '../optimise/calls.ts';
import { accessorFor, type AccessStmt, runAccessor, stampOf } from '../optimise/members.ts';
import { BEHAVIOUR_OWNERS, methodBehaviour, PRELUDE_METHODS } from '../rules/builtins.ts';
import { hasIdentity, type Known, knownAround, mentions } from './known.ts';

export interface Guess {
  /** Tells it from other guesses. */
  key: unknown;
  /** It rests on a name alone, so what it would refuse is left for the run to find. */
  doubtful?: boolean;
  test(b: Builder): Atom;
  run(b: Builder): Atom[];
}

/** More guesses than this at a function value are not worth their code. Tagged functions are found at run time anyway. */
const MOST_FUNCTIONS = 12;

const PRELUDE_OWNERS = PRELUDE_METHODS.flatMap(({ owners }) => owners);

const isAnyOf = (b: Builder, value: Atom, [first, ...others]: Entity[]): Atom => {
  const test = b.prim('===', value, staticOf(first));
  return others.length ? b.if(test, () => [test], () => [isAnyOf(b, value, others)])[0] : test;
};

const repeated = (b: Builder, { name, method, construct, spread, catching }: Call, args: Atom[], more?: Partial<Call>): Atom[] =>
  b.call({ name, method, construct, spread, catching, ...more }, args);

/** The guess that the callee is one of `entities`, which all behave as the first does. */
function entityGuess(call: Call, ...entities: Entity[]): Guess {
  const [callee, receiver, ...args] = call.args, known = staticOf(entities[0]);
  return { key: entities[0], doubtful: !globalPath(entities[0]), test: (b) => isAnyOf(b, callee, entities), run: (b) => repeated(b, call, [known, call.construct ? known : receiver, ...args]) };
}

export class Guesser {
  readonly #analysis: Analysis;
  readonly #library: Functions;
  readonly #scope: Scope;
  #known: Known | undefined;
  #allClasses: Entity[] | undefined;

  constructor(analysis: Analysis, library: Functions, scope: Scope) {
    this.#analysis = analysis;
    this.#library = library;
    this.#scope = scope;
  }

  get known(): Known {
    return (this.#known ??= knownAround(this.#scope));
  }

  /** `source` gave the class of a `new`. With `bold`, a value of which nothing is known yet may be anything. */
  forCall(call: Call, source: Stmt | undefined, bold: boolean): Guess[] {
    const analysis = this.#analysis, [callee, receiver] = call.args, callees = analysis.places(callee);
    const isChosen = callee.type === 'static' && /^(Conditional|Logical|Member)Expression$/.test(definitionOf(callee.entity)?.node.type ?? '');
    if ((callee.type !== 'var' && !isChosen) || call.linked || call.behaviour || call.obstacle) return [];
    const named = callees.flatMap(({ entity }) => (entity && (call.construct || !isClass(entity)) && entity.kind !== 'box' ? entity : []));
    const guesses = [...this.#closures(call, callees), ...named.map((entity) => entityGuess(call, entity))];
    if (call.construct) return [...guesses, ...(named.length ? [] : this.#types(call, source)).map((type) => entityGuess(call, type))];
    if (call.method) return [...guesses, ...this.#methods(call, call.method, analysis.places(receiver), bold)];
    const isUnknown = callees.some((place) => isForeign(place) && !place.entity) && call.args.slice(1).some((arg) => analysis.deepMask(arg));
    const values = isUnknown && !named.length ? this.#values() : [];
    return [...guesses, ...values.slice(0, MOST_FUNCTIONS).map((entity) => entityGuess(call, entity))];
  }

  forAccess(stmt: AccessStmt): Guess[] {
    const [object, key] = stmt.args;
    if (stmt.plain || stmt.via || key.type !== 'const' || typeof key.value !== 'string' || this.#analysis.isSize(stmt)) return [];
    const found = this.#classes(this.#analysis.places(object), false).map((type) => inherited(type, key.value as string)).filter((item): item is Inherited => accessorFor(stmt, item));
    return found.map((item) => ({
      key: item.prototype,
      doubtful: true,
      test: (b) => b.native('definedBy', object, key, staticOf(item.prototype)),
      run: (b) => runAccessor(b, this.#library, stmt, item),
    }));
  }

  /** Where differentiated code itself uses a function as a value, the analysis follows it. */
  #values(): Entity[] {
    const { functions, tables } = this.known, given = functions.filter(({ module, uses }) => uses.some((use) => !this.#library.covers(module, use)));
    return [...given.map(({ entity }) => entity), ...tables.flatMap(functionsIn).filter(hasIdentity)];
  }

  #closures(call: Call, callees: Place[]): Guess[] {
    return callees.flatMap(({ code }) => (code && !call.construct ? [{
      key: code,
      test: (b: Builder) => b.prim('===', b.native('codeOf', call.args[0]), constant(stampOf(code))),
      run: (b: Builder) => {
        const direct = altered(call, {});
        return invokeCode(b, this.#library, direct, code) ?? repeated(b, call, call.args, { obstacle: direct.obstacle });
      },
    }] : []));
  }

  #classes(receivers: Place[], bold: boolean): Entity[] {
    const made = (places: Place[]): Entity[] => places.filter(({ of }) => of).map(({ of }) => of!);
    if (!receivers.some(isForeign) && !(bold && !receivers.length)) return made(receivers);
    return (this.#allClasses ??= [...new Set([...made(this.#analysis.heap.places), ...this.known.classes])]);
  }

  /** For `new this.constructor(…)`, the class that it is written in and its subclasses. */
  #types({ site: { module, node } }: Call, source: Stmt | undefined): Entity[] {
    const key = source?.op === 'load' ? source.args[1] : undefined, lists = ['Array', 'Float64Array', 'Float32Array'].map(global);
    if (key?.type !== 'const' || key.value !== 'constructor') return source?.args[0]?.type === 'static' ? lists : [...lists, ...this.known.classes.slice(0, MOST_FUNCTIONS)];
    const isAround = (type: Entity | undefined): boolean => {
      const definition = type && definitionOf(type);
      return definition?.scope.module === module && t.isClass(definition.node) && definition.node.start! <= node.start! && node.end! <= definition.node.end!;
    };
    const classes = this.#classes(this.#analysis.places(source!.args[0]), true), related = classes.filter((type) => lineageOf(type).some(isAround));
    return related.length ? related : [...lists, ...classes.slice(0, MOST_FUNCTIONS)];
  }

  #methods(call: Call, name: string, receivers: Place[], bold: boolean): Guess[] {
    const [, receiver] = call.args, own = receiver.type === 'static' ? classOf(receiver.entity) : undefined;
    const isUnknown = !(own && isInView(own)) && (receivers.some(isForeign) || (bold && !receivers.length));
    const methods = [...(own ? [own] : this.#classes(receivers, bold)).map((type) => inherited(type, name)?.method),
      ...(isUnknown ? this.known.tables : []).flatMap(functionsIn).filter((entry) => entry.name === name)]
      .filter((method): method is Entity => !!method && hasIdentity(method));
    const mayBeText = mayBe(receiver, STRING | NUMBER) && (isUnknown || (this.#analysis.flow(receiver).mask & TEXT) !== 0 || !receivers.length);
    const fits = (owner: string): boolean => {
      if (owner === 'String' || owner === 'Number') return mayBeText;
      if (isUnknown && (owner === 'Map' || owner === 'Set') && name in Array.prototype) return !this.#analysis.isIndexed(receiver) && mentions(this.#scope.module, owner);
      // An `add` that a class has is far more likely a sum than a Set's.
      if (isUnknown) return !(owner === 'Set' && name === 'add' && methods.length);
      return receivers.some(owner === 'Function' ? ({ code }) => code : owner === 'Map' || owner === 'Set' ? ({ kind }) => kind === 'collection' : owner === 'Object' ? () => true : isListPlace);
    };
    const builtIn = (owners: string[]): Entity[] => owners.filter((owner) => fits(owner) && name in (globalThis as never)[owner]['prototype']).map((owner) => global(`${owner}.prototype.${name}`));
    const withSource = PRELUDE_OWNERS.filter((owner) => preludeMethod(this.#library, owner, name) ?? (owner === 'Function' && name === 'call'));
    const bySource = new Map<unknown, Entity[]>();
    for (const owner of withSource) {
      const source = owner === 'Function' || this.#library.preludeEntity(preludeMethod(this.#library, owner, name)!);
      bySource.set(source, [...bySource.get(source) ?? [], ...builtIn([owner])]);
    }
    const groups = [...bySource.values(), ...methods.map((method) => [method])];
    const natives = methodBehaviour(name) ? builtIn(Object.keys(BEHAVIOUR_OWNERS).filter((owner) => !withSource.includes(owner))) : [];
    const guesses = groups.filter((group) => group.length).map((group) => entityGuess(call, ...group));
    return natives.length ? [...guesses, { ...entityGuess(call, ...natives), run: (b) => repeated(b, call, call.args, { behaviour: methodBehaviour(name) }) }] : guesses;
  }
}
