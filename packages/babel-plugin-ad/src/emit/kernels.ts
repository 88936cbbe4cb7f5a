// The object that the runtime's operators take. Its format is in the runtime's kernels.ts.
import type * as t from '@babel/types';
import { placeOf } from '../diagnostics/report.ts';
import type { Kernels } from '../differentiate/index.ts';
import { ELEMENTS } from '../ir/effects.ts';
import type { Atom, Fn } from '../ir/types.ts';
import { someStmtUnder } from '../ir/walk.ts';
import { OPERATORS } from '../modules/runtime.ts';
import type { Program } from '../program.ts';
import { writeFunction } from './functions.ts';
import { arrow, call, declare, identifier, literal, object, pure, returning } from './nodes.ts';
import type { References } from './references.ts';

const CHANGES_SWEEP = new Set(['outsideShadow', 'noteWrite', 'noteInputs', 'callForward', 'hostForward', 'enterRegion']);

/** Whether the inputs may be more than flat lists, so that a quick way to make their gradients is worth its bytes. */
function readsFields({ block }: Fn): boolean {
  const loaded = new Set<Atom>();
  return someStmtUnder(block, ({ op, args: [object], results, facts }) => {
    if (op !== 'load' || !facts?.active || object === block.params[0]) return false;
    loaded.add(results[0]);
    return facts.field !== ELEMENTS || loaded.has(object);
  });
}

export function writeKernels(references: References, { root, wrt, readOnly, repeatable, closed }: Program, kernels: Kernels, operator?: string): t.Expression {
  const helpers = new Map<Fn, string>(), declarations: t.Statement[] = [];
  const nameOf = (fn: Fn): string => helpers.get(fn) ?? helpers.set(fn, references.additions.name(`_ad_${fn.name}`)).get(fn)!;
  const stateless = operator === 'gradInto' && !!kernels.gradient && !someStmtUnder(kernels.gradient.block, (stmt) => stmt.op === 'push' || (stmt.op === 'native' && CHANGES_SWEEP.has(stmt.name)));
  const flags = Object.entries({ readOnly, repeatable: repeatable && !!(kernels.forward ?? kernels.curvature), stateless, closed: closed && operator === 'gradInto' })
    .filter(([, isSet]) => isSet).map(([flag]): [string, t.Expression] => [flag, literal(true)]);
  const functions = Object.entries(kernels).map(([name, fn]): [string, t.Expression] => [name, writeFunction(references, fn, nameOf)]);
  const zeros: [string, t.Expression][] = readOnly && readsFields(root) && (kernels.gradient || kernels.curvature || !wrt) ? [['zeros', references.additions.helper('plainZeros')]] : [];
  const derive: [string, t.Expression][] = kernels.trace && !wrt && (!operator || OPERATORS.get(operator)!.solves) ? [['derive', references.additions.helper('derive')]] : [];
  const result = object([['format', literal(1)], ['site', literal(placeOf(root.site))], ...flags, ...zeros, ...derive, ...functions]);
  for (const [fn, name] of helpers) declarations.push(declare('const', [identifier(name), writeFunction(references, fn, nameOf)]));
  return helpers.size ? pure(call(arrow([], [...declarations, returning(result)]))) : result;
}
