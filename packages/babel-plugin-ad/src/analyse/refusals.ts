// The places where a derivative would be lost. Those that are certain stop the build, and the others are checked at run time.
import { comparatorEffect, constantWritten, lossyConversion, type Message, nestedOperator, opaqueCall } from '../diagnostics/catalogue.ts';
import { obstacleMessage, type Report, throwRefusal } from '../diagnostics/report.ts';
import { Builder } from '../ir/build.ts';
import type { Atom, Stmt, StmtOf } from '../ir/types.ts';
import { chainOf, definitionsIn, rewriteStmts, someStmtUnder } from '../ir/walk.ts';
import { makerOf, originalOf } from '../modules/definitions.ts';
import { globalPath } from '../modules/entities.ts';
import { isCompiled } from '../modules/exposure.ts';
import type { Analysis } from './analysis.ts';
import { bitOf, COMPUTED, SLOTS } from './flows.ts';

/** Why a callee can have no derivative, if that is known. */
function reasonFor({ args: [callee], obstacle, behaviour, name }: StmtOf<'call'>): Message | undefined {
  const entity = callee.type === 'static' ? originalOf(callee.entity) : undefined;
  if (behaviour) return lossyConversion(name);
  // A library that was built with the plugin brings its companions.
  if (obstacle) return isCompiled(obstacle.site.module.syntax.text) ? undefined : obstacleMessage(obstacle);
  const maker = entity && makerOf(entity);
  return maker?.kind === 'runtime' && maker.name !== 'withRule' ? nestedOperator(name) : entity && globalPath(entity) ? opaqueCall(name) : undefined;
}

/** Code without source must not change an object that has a derivative under another name. */
function watched(call: Stmt, objects: Atom[]): Stmt[] {
  const b = new Builder(call.site), contents = b.native('contentsOf', b.array(objects));
  b.body.push(call);
  b.native('checkContents', contents);
  return b.body;
}

export function checkRefusals(analysis: Analysis, report: Report): void {
  const { root, functions, heap: { wrt } } = analysis, [frame] = root.block.params;
  for (const fn of functions) {
    const sources = definitionsIn(fn.block), isArgument = (atom: Atom): boolean => sources.get(atom)?.op === 'load' && sources.get(atom)!.args[0] === frame;
    // A companion may be asked for any argument's derivative, but is surely meant for the first one's.
    const isCertain = (mask: number, arg: Atom): boolean => (wrt ? !!(mask & SLOTS) && (!!(mask & COMPUTED) || isArgument(arg)) : !!(mask & bitOf(2)) && !!(mask & COMPUTED));
    // Nobody can edit a package to take out a branch that their own calls never reach.
    const isGuessed = ({ site }: Stmt): boolean => chainOf(site).some(({ guessed, module }) => guessed || (module.isPackage && !module.graph.isPrelude(module)));
    const refuse = (stmt: Stmt, message: Message): Stmt[] => {
      const b = new Builder(stmt.site);
      if (!isGuessed(stmt)) report.add(message, stmt.site);
      throwRefusal(b, message);
      return [...b.body, stmt];
    };
    rewriteStmts(fn.block, (stmt) => {
      const facts = stmt.facts!, source = stmt.op === 'if' ? sources.get(stmt.args[0]) : undefined;
      if (stmt.op === 'call' && facts.active && !stmt.host) {
        facts.refusal = reasonFor(stmt);
        const { obstacle, site } = stmt, isLost = stmt.args.some((arg, i) => arg.type === 'var' && isCertain(facts.guarded![i], arg));
        if (facts.refusal && isLost && !isGuessed(stmt)) report.add(facts.refusal, obstacle && obstacle.site !== site ? { ...obstacle.site, caller: site } : site);
      }
      const stopped = stmt.op === 'call' && stmt.linked && stmt.linked !== 'rule' && !stmt.host ? stmt.args.filter((arg) => analysis.places(arg).some(({ kind }) => kind === 'constant')) : [];
      if (stopped.length) return watched(stmt, stopped);
      if (stmt.op === 'store' && analysis.places(stmt.args[0]).some(({ kind }) => kind === 'constant')) return refuse(stmt, constantWritten());
      if (source?.op !== 'native' || source.name !== 'probe') return undefined;
      return someStmtUnder(stmt.blocks[0], (inner) => inner.op === 'store' && inner.facts!.active && inner.facts!.varied) ? refuse(stmt, comparatorEffect()) : undefined;
    });
  }
}
