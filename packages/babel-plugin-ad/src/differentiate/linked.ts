// A call whose derivative only the run can find, among the callee's companions.
import { constant, ONE, TRUE, UNDEFINED, ZERO } from '../ir/build.ts';
import type { Atom, StmtOf } from '../ir/types.ts';
import { globalPath } from '../modules/entities.ts';
import type { Shadows } from './shadows.ts';

export function linkedCall(shadows: Shadows, { args, results, name, construct, catching, spread, behaviour, facts }: StmtOf<'call'>): void {
  const { b } = shadows, { guarded, refusal } = facts!;
  const frame = b.array(args), made = b.body.at(-1)!;
  const twins = shadows.kept(b.array(args.map((arg) => (arg.type === 'var' && arg.active ? shadows.cellOf(arg) : UNDEFINED))));
  Object.assign(made, { facts: { active: true }, shadow: twins });
  const flags = Object.entries({ construct, catching, spread, builtIn: behaviour ?? (args[0].type === 'static' && globalPath(args[0].entity)) }).filter(([, isSet]) => isSet).map(([key]): [string, Atom] => [key, TRUE]);
  const fields: [string, Atom][] = [['site', b.native('site')], ['name', constant(name)], ['guarded', b.array(guarded!.map(constant))], ...flags];
  if (refusal) fields.push(['refusal', b.array([constant(refusal.code), constant(refusal.text)])]);
  const outcome = b.native(shadows.mode === 'tangent' ? 'callTangent' : 'callForward', frame, twins, b.object(fields.map(([key]) => key), fields.map(([, value]) => value)));
  b.body.at(-1)!.slot = results[0];
  results.forEach((result, i) => b.emit({ op: 'load', plain: true }, [outcome, i === 1 ? constant(2) : ZERO], [result]));
  if (catching) shadows.define(results[2], () => undefined);
  shadows.define(results[0], () => b.load(outcome, ONE, { plain: true }));
}
