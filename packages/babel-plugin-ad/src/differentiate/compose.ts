// A tangent, as a program that can be analysed and differentiated like any other: its shadows become ordinary objects.
import { Builder, constant, NULL, TRUE, UNDEFINED, ZERO } from '../ir/build.ts';
import type { Atom, Fn, Stmt } from '../ir/types.ts';
import { definitionsIn, forEachStmt, functionsOf, rewriteStmts, someStmtUnder, substitute } from '../ir/walk.ts';
import { shapeOf } from '../optimise/fold.ts';

/** The runtime keeps state for these that no statement shows, or does the work itself. */
const OUT_OF_SIGHT = /^(entryShadow|viewShadow|bufferShadow|walk|callTangent|host|planTangent)$/;

/** The second derivative makes these checks again. */
const CHECKS = /^(noteWrite|checkField|checkSize|checkStored)$/;

function ordinary(b: Builder, { name, args }: Stmt & { op: 'native' }, sources: Map<Atom, Stmt>): Atom | undefined {
  const [x, y, z, w] = args, isOfType = (atom: Atom, type: string): Atom => b.prim('===', b.prim('typeof', atom), constant(type));
  switch (name) {
    case 'cell': return b.load(x, y, { plain: true });
    case 'orZero': return b.prim('orZero', x);
    case 'twinFor': return b.if(b.prim('==', x, NULL), () => [ZERO], () => [x])[0];
    case 'present': return b.native('presentValue', x);
    case 'lengthShadow': return b.native('lengthValue', x);
    case 'shadowLike': return b.native(shapeOf(sources.get(x)) === 'typed' ? 'typedValue' : 'objectValue', x);
    case 'listShadowLike': return b.native('listValue', x);
    case 'subarrayShadow': return b.native('subarrayValue', z, x, y);
    case 'listShadow': return b.native('iteratedValue', z, x, y, w);
    case 'outsideShadow': case 'knownShadow':
      return b.if(b.if(isOfType(x, 'number'), () => [TRUE], () => [isOfType(y, 'object')])[0], () => [y], () => [b.native('outsideValue', x)])[0];
    case 'setCell': return (b.store(x, y, z, { plain: true }), UNDEFINED);
    default: return CHECKS.test(name) ? UNDEFINED : undefined;
  }
}

/** Changes `root`, the tangent of a function whose result is a number, to give that tangent alone. Slot 0 of its frame has the direction. */
export function asProgram(root: Fn): boolean {
  if (someStmtUnder(root.block, (stmt) => stmt.op === 'native' && OUT_OF_SIGHT.test(stmt.name))) return false;
  for (const fn of functionsOf(root)) {
    const { block } = fn, sources = definitionsIn(block), replaced = new Map<Atom, Atom>();
    rewriteStmts(block, (stmt) => {
      const b = new Builder(stmt.site), value = stmt.op === 'native' && ordinary(b, stmt, sources);
      if (value && value.type === 'var') value.name = stmt.results[0].name;
      return value ? (replaced.set(stmt.results[0], value), b.body) : undefined;
    });
    substitute(block, (atom) => replaced.get(atom) ?? atom);
    for (const param of block.params) param.active = undefined;
    forEachStmt(block, (stmt) => {
      stmt.facts = stmt.shadow = stmt.slot = undefined;
      for (const variable of [...stmt.results, ...stmt.blocks[0]?.params ?? []]) variable.active = undefined;
    });
    if (fn.active) fn.source = undefined;
  }
  const { params: [frame, direction], body, yields: [value, tangent] } = root.block, b = new Builder(root.site);
  b.emit({ op: 'load', plain: true }, [frame, ZERO], [direction]);
  for (const stmt of body) b.body.push(stmt);
  b.native('checkScalar', value);
  root.block = { params: [frame], body: b.body, yields: [b.prim('orZero', tangent)] };
  return true;
}
