// The uses of a number that have no derivative, but could go another way for another number. A watched trace notes each.
import { fieldOfAccess } from '../ir/effects.ts';
import type { Atom, Stmt } from '../ir/types.ts';
import { globalPath } from '../modules/entities.ts';

export interface Decision {
  /** As in the runtime's `Decision`. */
  kind: string;
  args: Atom[];
  /** An object counts for every number in it. */
  deep?: boolean;
  /** It only matters if the statement's result does. */
  throughResult?: boolean;
}

const COMPARISON = /^([<>]=?|[=!]==?)$/, BITWISE = /^([&|^~]|<<|>>>?)$/;

/** Natives that only pass a number on, or ask about its type. */
const BLIND = /^(isArray|isTyped|typeError|accessError|notBuffer|freeze|spreadMath|codeOf|definedBy|check\w+|contentsOf)$/;

const each = (kind: string, args: Atom[], more?: Partial<Decision>): Decision[] => args.map((arg) => ({ kind, args: [arg], ...more }));

function ofCall({ args, name, behaviour }: Stmt & { op: 'call' }): Decision[] {
  const path = (args[0].type === 'static' && globalPath(args[0].entity)) || name;
  if (!behaviour || /^(console\.|Array(Buffer)?\.is|Object\.(keys|get|isFrozen))|\.has(OwnProperty)?$/.test(path)) return behaviour && /\.has$/.test(path) ? each('exact', args.slice(2)) : [];
  return /is(NaN|Finite)$/.test(path) ? each('finite', args.slice(2)) : each('exact', args.slice(1), { deep: true, throughResult: behaviour.flow !== 'flat' });
}

/** That of a loop is in its head. */
export const testOf = (test: Atom): Decision => ({ kind: 'truthy', args: [test] });

export function decisionsOf(stmt: Stmt): Decision[] {
  const { args, site: { module } } = stmt;
  // These functions only find the derivative of a value that `Math` gave.
  if (module.label === 'maths' && module.graph.isPrelude(module)) return [];
  switch (stmt.op) {
    case 'if': return [testOf(args[0])];
    case 'prim': return COMPARISON.test(stmt.name) ? [{ kind: stmt.name, args }] : stmt.name === '!' ? [testOf(args[0])] : BITWISE.test(stmt.name) ? each('integer', args) : [];
    case 'load': return each('exact', [args[1]]);
    case 'store': return each('exact', fieldOfAccess(stmt) === 'length' && !stmt.facts?.active ? args.slice(1) : [args[1]]);
    case 'call': return ofCall(stmt);
    case 'native':
      if (stmt.name === 'stopGradient' || stmt.name === 'sortedPositions') return each(stmt.name === 'stopGradient' ? 'stopped' : 'exact', args, { deep: true });
      return stmt.name === 'text' ? each('exact', args, { deep: true, throughResult: true }) : BLIND.test(stmt.name) ? [] : each(stmt.name === 'integer' ? 'integer' : 'exact', args);
    default: return [];
  }
}
