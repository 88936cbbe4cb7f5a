// Calls that the runtime differentiates: through the callee's companions, or as one of its own operators and solvers.
import { type Builder, constant, ONE, TRUE, UNDEFINED, ZERO } from '../ir/build.ts';
import { OBJECT } from '../ir/kinds.ts';
import type { Atom, Fn, StmtOf, Var } from '../ir/types.ts';
import { type Entity, globalPath } from '../modules/entities.ts';
import type { Shadows } from './shadows.ts';

type Call = StmtOf<'call'>;
type Fields = [string, Atom][];

/** The further functions that such calls hand to the runtime. */
export interface Callees {
  callback(call: Call, variant: 'trace' | 'plain'): Fn;
  /** The trace of the code of a custom rule, if that is in view. */
  rule(ruled: Entity): Fn | undefined;
}

const functionValue = (b: Builder, callback: Fn): Atom => b.value({ op: 'native', name: 'function', callback }, [], OBJECT);

const objectOf = (b: Builder, fields: Fields): Atom => b.object(fields.map(([key]) => key), fields.map(([, value]) => value));

function bindResults(b: Builder, outcome: Var, results: Var[]): void {
  results.forEach((result, i) => b.emit({ op: 'load', plain: true }, [outcome, i === 1 ? constant(2) : ZERO], [result]));
}

function hostSite(b: Builder, call: Call, callees: Callees): Atom {
  const { host, callback, catching } = call, fields: Fields = [['site', b.native('site')], ['operation', b.native('helper', constant(host!.operation))]];
  if (callback) fields.push(['trace', functionValue(b, callees.callback(call, 'trace'))]);
  if (callback && /Root|Argmin|Fixed/.test(host!.operation)) fields.push(['plain', functionValue(b, callees.callback(call, 'plain'))]);
  return objectOf(b, catching ? [...fields, ['catching', TRUE]] : fields);
}

function linkedSite({ b, mode, callees }: Shadows, { args: [callee], name, construct, catching, spread, behaviour, linked, facts }: Call): Atom {
  const { guarded, refusal } = facts!, builtIn = behaviour ?? (callee.type === 'static' && globalPath(callee.entity));
  const flags = Object.entries({ construct, catching, spread, builtIn }).filter(([, isSet]) => isSet).map(([key]): [string, Atom] => [key, TRUE]);
  const fields: Fields = [['site', b.native('site')], ['name', constant(name)], ['guarded', b.array(guarded!.map(constant))], ...flags];
  if (refusal) fields.push(['refusal', b.array([constant(refusal.code), constant(refusal.text)])]);
  const rule = mode === 'trace' && linked === 'rule' && callee.type === 'static' ? callees.rule(callee.entity) : undefined;
  return objectOf(b, rule ? [...fields, ['rule', functionValue(b, rule)]] : fields);
}

export function linkedCall(shadows: Shadows, call: Call): void {
  const { b, mode, isForward } = shadows, { args, results, catching } = call;
  const frame = b.array(args), made = b.body.at(-1)!;
  const twins = shadows.kept(b.array(args.map((arg) => (arg.type === 'var' && arg.active ? shadows.cellOf(arg) : UNDEFINED))));
  Object.assign(made, { facts: { active: true }, shadow: twins });
  const outcome = !call.host ? b.native(mode === 'trace' ? 'callTraced' : isForward ? 'callTangent' : 'callForward', frame, twins, linkedSite(shadows, call))
    : b.native(isForward ? 'host' : 'hostForward', frame, twins, hostSite(b, call, shadows.callees), constant(mode));
  b.body.at(-1)!.slot = results[0];
  bindResults(b, outcome, results);
  if (catching) shadows.define(results[2], () => undefined);
  shadows.define(results[0], () => b.load(outcome, ONE, { plain: true }));
}

/** An operator or a solver that no outer derivative passes through. */
export function plainHostedCall(b: Builder, call: Call, callees: Callees): void {
  bindResults(b, b.native('host', b.array(call.args), b.array([]), hostSite(b, call, callees), constant('plain')), call.results);
}
