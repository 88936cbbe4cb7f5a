// The function at the top of a program, which takes the frame of a call and runs the user's function on it.
import { obstacleMessage, type Report } from '../diagnostics/report.ts';
import { Builder, constant, newVar, ONE, staticOf, UNDEFINED } from '../ir/build.ts';
import { OBJECT } from '../ir/kinds.ts';
import type { Fn, Site } from '../ir/types.ts';
import type { Entity } from '../modules/entities.ts';
import { adapt } from './arguments.ts';
import type { Library } from './context.ts';

/** Undefined, with a report, if the function itself has no IR. */
export function rootOf(library: Library, target: Entity, site: Site, report: Report): Fn | undefined {
  const code = library.codeOf(target), fn = code && library.fnOf(code, false), frame = newVar('frame', OBJECT), b = new Builder(fn?.site ?? site);
  if (fn && 'what' in fn) return void report.add(obstacleMessage(fn), fn.site);
  const callee = staticOf(target), self = b.load(frame, ONE);
  const rest = () => b.invoke(library.prelude('spread.rest', false), [UNDEFINED, UNDEFINED, frame, constant(2)])[0];
  const yields = fn
    ? b.invoke({ ...fn, eager: true, recursive: false, source: undefined }, adapt(b, library, fn, [code!.node.type === 'FunctionExpression' ? callee : UNDEFINED, self, frame], true, 2))
    : b.call({ name: target.name, spread: true }, [callee, self, rest()]);
  return { name: target.name, block: { params: [frame], body: b.body, yields }, arity: 0, rest: false, catching: false, site: b.site };
}
