// The uses of a number that have no derivative, but could go another way for another number. A watched trace notes each.
import { fieldOfAccess, mayConvert } from '../ir/effects.ts';
import { mayBe, OBJECT, STRING } from '../ir/kinds.ts';
import type { Atom, Stmt, StmtOf } from '../ir/types.ts';
import { globalPath } from '../modules/entities.ts';
import { RULES } from './partials.ts';

export interface Decision {
  /** As in the runtime's `Decision`, or `unseen` for a call of a function with a custom rule. */
  kind: string;
  args: Atom[];
  /** An object counts for every number in it. */
  deep?: boolean;
  /** It only matters if the statement's result does. */
  throughResult?: boolean;
  /** It is only made if a value turns out to be an object, an array, or something that a sum joins as text. */
  onlyIf?: ['object' | 'array' | 'text', Atom];
  /** The argument is a function that runs as it is, and may read what has been stored outside. */
  runsCode?: boolean;
}

const COMPARISON = /^([<>]=?|[=!]==?)$/, BITWISE = /^([&|^~]|<<|>>>?)$/;

/** Natives that only pass a number on, or ask about its type. */
const BLIND = /^(isArray|isTyped|typeError|accessError|notBuffer|freeze|spreadMath|codeOf|definedBy|check\w+|contentsOf)$/;

const each = (kind: string, args: Atom[], more?: Partial<Decision>): Decision[] => args.map((arg) => ({ kind, args: [arg], ...more }));

/** An object that is used as a number or a key may make that from anything in it. */
const converted = (args: Atom[]): Decision[] => args.flatMap((arg) => (mayBe(arg, OBJECT) ? each('exact', [arg], { deep: true, onlyIf: ['object', arg] }) : []));

const asked = (kind: string, args: Atom[]): Decision[] => [...each(kind, args), ...converted(args)];

/** That of a loop is in its head. */
export const testOf = (test: Atom): Decision => ({ kind: 'truthy', args: [test] });

function ofPrim(stmt: StmtOf<'prim'>): Decision[] {
  const { name, args, results: [result] } = stmt;
  if (COMPARISON.test(name)) return [{ kind: name, args, deep: mayConvert(stmt) && !(name === '!=' && args[1].type === 'const' && args[1].value == null) }];
  if (name === '!') return [testOf(args[0])];
  if (BITWISE.test(name)) return asked('integer', args);
  if (name === '+' && mayBe(result, STRING)) return args.flatMap((arg, i) => each('exact', [arg], { throughResult: true, onlyIf: ['text', args[1 - i]] }));
  // An operator with a rule refuses an object.
  return mayConvert(stmt) && !Object.hasOwn(RULES, name) ? converted(args) : [];
}

function ofCall({ args, name, method, behaviour, spread, host, linked }: StmtOf<'call'>): Decision[] {
  // The runtime notes what a solver is given, apart from its options.
  if (host) return each('opaque', args.slice(4), { deep: true });
  if (linked === 'rule') return [{ kind: 'unseen', args: [args[0]], deep: true, runsCode: true }];
  const path = (args[0].type === 'static' && globalPath(args[0].entity)) || (method ? `.${method}` : name), given = args.slice(2);
  if (!behaviour || /^(console\.|Array(Buffer)?\.is|Object\.(keys|get|isFrozen)|Reflect\.ownKeys)/.test(path)) return [];
  if (!spread) {
    if (/^(Object\.hasOwn|Reflect\.has)$/.test(path)) return asked('exact', given.slice(1));
    if (/\.has(OwnProperty)?$/.test(path)) return (path.endsWith('has') ? each : asked)('exact', given);
    if (/is(NaN|Finite)$/.test(path)) return asked('finite', given);
    if (path === 'Boolean' || path === 'Object.is') return each(path === 'Boolean' ? 'truthy' : 'identity', given);
  }
  return each('exact', args.slice(1), { deep: true, throughResult: behaviour.flow !== 'flat' });
}

function ofNative({ name, args }: StmtOf<'native'>, followsStops: boolean): Decision[] {
  switch (name) {
    case 'stopGradient': return each('stopped', args, { deep: true, onlyIf: followsStops ? ['object', args[0]] : undefined });
    case 'sortedPositions': return args.map((arg, i) => ({ kind: 'exact', args: [arg], deep: true, runsCode: i === 1 && mayBe(arg, OBJECT) }));
    case 'planSolve': return each('opaque', args.slice(1, 3), { deep: true });
    case 'text': return each('exact', args, { deep: true, throughResult: true });
    case 'integer': return asked('integer', args);
    case 'in': return asked('exact', args.slice(0, 1));
    case 'subarray': return asked('integer', args.slice(1));
    default: return BLIND.test(name) ? [] : each('exact', args);
  }
}

/** With `followsStops`, a number that goes through `stopGradient` stays in the trace. */
export function decisionsOf(stmt: Stmt, followsStops = false): Decision[] {
  const { args, site: { module } } = stmt;
  // These functions only find the derivative of a value that `Math` gave.
  if (module.label === 'maths' && module.graph.isPrelude(module)) return stmt.op === 'prim' && stmt.name === 'plus' ? converted(args) : [];
  switch (stmt.op) {
    case 'if': return [testOf(args[0])];
    case 'prim': return ofPrim(stmt);
    case 'load': case 'store': {
      const key = (stmt.via === 'entry' || stmt.via === 'key' ? each : asked)('exact', [args[1]]);
      return stmt.op === 'store' && fieldOfAccess(stmt) === 'length' ? [...key, ...each('exact', args.slice(2), { onlyIf: ['array', args[0]] })] : key;
    }
    case 'call': return ofCall(stmt);
    case 'native': return ofNative(stmt, followsStops);
    default: return [];
  }
}
