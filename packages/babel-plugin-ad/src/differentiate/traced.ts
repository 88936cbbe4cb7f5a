// What is special to the mode in which a tangent is a node of a trace: each operation is handed to the runtime, with its rule.
import { type Builder, constant, FALSE, isConst, staticOf, UNDEFINED, ZERO } from '../ir/build.ts';
import { isOnly, mayBe, NUMBER } from '../ir/kinds.ts';
import type { Atom, Fn, Stmt, StmtOf } from '../ir/types.ts';
import { forEachStmtIn } from '../ir/walk.ts';
import { global } from '../modules/entities.ts';
import type { Decision } from '../rules/decisions.ts';
import { rulesAsData } from '../rules/formulas.ts';
import { mathArity } from '../rules/partials.ts';

type TwinOf = (atom: Atom) => Atom | undefined;

const PASSES_ON = new Set(['plus', 'Number', 'number']);

function nodeOf(b: Builder, twin: Atom | undefined): Atom {
  return !twin ? ZERO : isOnly(twin, NUMBER) ? twin : b.native('orZero', twin);
}

/** `spread` is the statement that gave the value of a `withValue`. */
export function tracedPrim(b: Builder, { name, args, results: [result] }: StmtOf<'prim'>, twinOf: TwinOf, spread: Stmt | undefined): Atom {
  if (name === 'withValue') return b.native('tracedList', spread!.args[0], result, spread!.args[1], twinOf(spread!.args[1]) ?? UNDEFINED);
  const nodes = args.map((arg) => nodeOf(b, twinOf(arg)));
  if (PASSES_ON.has(name) || (name === 'step' && isConst(args[1], 0))) return nodes[0];
  if (mathArity(name) === Infinity && args.length !== 2) return b.native('tracedList', staticOf(global(name)), result, b.array(args), b.array(nodes));
  const operation = constant(name === 'step' ? '+' : name === 'Math.pow' ? '**' : name);
  return args.length === 1 ? b.native('tracedUnary', operation, result, args[0], nodes[0]) : b.native('traced', operation, result, args[0], nodes[0], args[1], nodes[1]);
}

/** The node of a number that has gone through `stopGradient`, which has its value and slope 0. */
export const tracedStop = (b: Builder, { args: [arg], results: [result] }: Stmt, twinOf: TwinOf): Atom =>
  b.native('tracedUnary', constant('stopGradient'), result, arg, nodeOf(b, twinOf(arg)));

function holds(b: Builder, [test, value]: NonNullable<Decision['onlyIf']>): Atom {
  if (test === 'array') return b.native('isArray', value);
  const type = b.prim('typeof', value), isNot = (name: string): Atom => b.prim('!==', type, constant(name));
  return test === 'object' ? isNot('number') : b.if(isNot('number'), () => [isNot('boolean')], () => [FALSE])[0];
}

export function noteDecision(b: Builder, { kind, args, deep, onlyIf, runsCode }: Decision, twinOf: TwinOf): void {
  // An object that the module names may have had derivatives stored in it.
  const isComparison = args.length > 1, counts = (arg: Atom): boolean => arg.type === 'static' ? !!deep && !!twinOf(arg)
    : arg.type === 'var' && !!((deep && arg.active?.shadow) || (onlyIf?.[0] !== 'object' && arg.active?.number && (deep || mayBe(arg, NUMBER))));
  if (!runsCode && !args.some(counts)) return;
  const twins = args.map((arg) => (deep || isComparison ? twinOf(arg) ?? ZERO : nodeOf(b, twinOf(arg))));
  const note = (): Atom[] => (b.native('decide', constant(kind), args[0], twins[0], args[1] ?? UNDEFINED, twins[1] ?? UNDEFINED), []);
  if (onlyIf) b.if(holds(b, onlyIf), note, () => []);
  else note();
}

/** Makes `root` start by giving the runtime the rules of its operations. */
export function bringRules(b: Builder, root: Fn): void {
  const names = new Set<string>();
  forEachStmtIn(root, (stmt) => {
    const [first] = stmt.args, name = stmt.op === 'native' ? stmt.name : '';
    if ((name === 'traced' || name === 'tracedUnary') && first.type === 'const') names.add(first.value as string);
    for (const other of name === 'tracedList' ? ['max', 'min', 'hypot'] : name === 'stored' ? ['fround'] : []) names.add(`Math.${other}`);
  });
  const stops = names.delete('stopGradient') && { stopGradient: [0] }, rules = { ...rulesAsData(names), ...stops };
  if (Object.keys(rules).length) root.block.body.unshift(...b.block(() => void b.native('useRules', constant(JSON.stringify(rules)))).body);
}
