// Makes code fit to run more than once: it tells the runtime what it is about to read and write, and logs what cannot be repeated.
import { type Application, Applications } from '../ir/applications.ts';
import { Builder, constant, staticOf } from '../ir/build.ts';
import { ELEMENTS, readsMemory } from '../ir/effects.ts';
import { mayBe, OBJECT } from '../ir/kinds.ts';
import type { Atom, Block, Const, Facts, Stage, Stmt, StmtOf } from '../ir/types.ts';
import { forEachStmt, forEachUse } from '../ir/walk.ts';
import { member } from '../modules/entities.ts';
import { privateAccessor } from '../modules/exposure.ts';
import { canAssign } from '../modules/reach.ts';

/** A call to the runtime about one object, which may be made earlier than the statement that needs it. */
interface Notice {
  /** Equal for notices that say the same. */
  key: [name: string, args: Atom[]];
  object: Atom;
  /** It would throw for an object of another class, so it stays behind its guards. */
  fixed?: boolean;
  emit(b: Builder): void;
}

export const isRegion = (stmt: Stmt): stmt is StmtOf<'loop'> => stmt.op === 'loop' && !!stmt.directive;

/** The native operations that look inside an object, and which argument that is. */
const INSPECTED: Record<string, number> = { count: 0, in: 1, stillHas: 1, has: 0, enumerate: 0, spreadKeys: 0, spreadMath: 1, walk: 0, iterable: 0, newTyped: 1 };

const isBox = (atom: Atom): boolean => atom.type === 'static' && atom.entity.kind === 'box';

const isUnassignable = (atom: Atom): boolean => atom.type === 'static' && atom.entity.kind === 'box' && !canAssign(atom.entity.of);

const mayRunCode = ({ plain, via, facts }: StmtOf<'load' | 'store'>): boolean => !!facts?.exposed && !plain && !via && facts.field !== ELEMENTS;

/** The objects that are made in `block`, and only ever read and written through that one variable. */
function privateTo(block: Block): Set<Atom> {
  const found = new Set<Atom>();
  forEachStmt(block, (stmt) => { if (stmt.facts?.made !== undefined) found.add(stmt.results[0]); });
  forEachUse(block, (variable, user) => {
    const isAccess = 'op' in user && (user.op === 'load' || user.op === 'store' || (user.op === 'native' && user.name === 'count')) && user.args.lastIndexOf(variable) === 0;
    if (!isAccess) found.delete(variable);
  });
  return found;
}

/** A variable or a private field is saved through its accessors, for a read as for a write. */
function hiddenNotice({ args: [object, key], via }: StmtOf<'load' | 'store'>): Notice {
  const accessor = (kind: 'get' | 'set'): Atom => staticOf(member(via as never, privateAccessor(kind, (key as Const).value as string)));
  const emit = (b: Builder): void => void (via ? b.native('willWriteField', object, accessor('get'), accessor('set')) : b.native('willWriteVariable', b.load(object, key, { via: 'getter' }), object));
  return { key: ['hidden', [object, key]], object, fixed: !!via, emit };
}

function noticesFor(stmt: Stmt, stage: Stage, isPrivate: (atom: Atom) => boolean): Notice[] {
  const isAccess = stmt.op === 'load' || stmt.op === 'store', name = stmt.op === 'native' ? stmt.name : '', lasts = stmt.facts?.lasts;
  const reads = stmt.op === 'load' || Object.hasOwn(INSPECTED, name), writes = stmt.op === 'store' || name === 'removeEntry' || name === 'removeEntries';
  const object = stmt.args[INSPECTED[name] ?? 0];
  if (!(reads || writes) || isPrivate(object) || !mayBe(object, OBJECT) || lasts === 'always' || isUnassignable(object) || (isAccess && stmt.via === 'global')) return [];
  if (isAccess && (typeof stmt.via === 'object' || isBox(object))) return [hiddenNotice(stmt)];
  const notice = (native: 'willRead' | 'willWrite', ...flags: boolean[]): Notice =>
    ({ key: [`${native} ${flags}`, [object]], object, emit: (b) => void b.native(native, object, ...flags.map(constant)) });
  const isNamed = isAccess && mayRunCode(stmt);
  const isField = stmt.op === 'store' && !stmt.via && stmt.args[1].type === 'const' && stmt.facts?.field !== ELEMENTS && stmt.facts?.field !== 'length';
  const fields: Notice[] = isField ? [{ key: ['field', stmt.args.slice(0, 2)], object, emit: (b) => void b.native('willWriteKey', object, stmt.args[1]) }] : [];
  return [...fields, ...(isNamed || (reads && stage === 'first') ? [notice('willRead', !lasts, isNamed)] : []), ...(writes ? [notice('willWrite')] : [])];
}

function loggingOf(stmt: Stmt, stage: Stage): Facts['logged'] {
  const name = stmt.op === 'native' ? stmt.name : '';
  if (stmt.op === 'call') return stmt.behaviour?.shallow || stmt.host ? undefined : 'always';
  if (stmt.op === 'prim') return stmt.facts?.converts ? 'converted' : undefined;
  // Code without source may keep an object and hand it back, so replays use the first sweep's.
  if (stmt.facts?.made !== undefined) return stmt.facts.exposed ? 'always' : undefined;
  if (stmt.op === 'store') return stage !== 'first' && mayRunCode(stmt) ? 'exposed' : undefined;
  if (name === 'sortedPositions' || (name === 'text' && mayBe(stmt.args[0], OBJECT)) || (stmt.op === 'load' && (isUnassignable(stmt.args[0]) || stmt.via === 'global'))) return 'always';
  return (readsMemory(stmt) || ['enumerate', 'spreadKeys', 'pull'].includes(name)) && stmt.facts?.exposed && stmt.facts.lasts !== 'always' ? 'exposed' : undefined;
}

/** Returns the calls in `root` whose functions need the same. Regions inside it are left for their own turn. */
export function instrument(root: Block, stage: Stage, rootParams: Atom[]): StmtOf<'invoke'>[] {
  // Every stage must count the same births and start logging at the same point, so this does not depend on the stage.
  const opensRegion = (stmt: Stmt): boolean => !!stmt.facts?.holdsRegion;
  const own = root.body.some(opensRegion) ? new Set() : privateTo(root), isPrivate = (atom: Atom): boolean => own.has(atom), calls: StmtOf<'invoke'>[] = [], keys = new Applications();

  function mark(b: Builder, stmt: Stmt): void {
    const { facts, results } = stmt, logged = loggingOf(stmt, stage), name = stmt.op === 'native' ? stmt.name : '';
    const born = (facts?.made !== undefined && !isPrivate(results[0]) && !facts.exposed) || name === 'walk';
    if (stmt.op === 'invoke') calls.push(stmt);
    if (stmt.op === 'call' && stmt.linked && !stmt.host) b.native('startLogging');
    // The first sweep has checked the operands.
    if (stage !== 'first' && stmt.op === 'prim' && stmt.name === 'number') Object.assign(stmt, { name: 'plus', args: [stmt.args[0]] });
    if (stage !== 'first' && ['checkPrimitive', 'contentsOf', 'checkContents'].includes(name)) return;
    b.body.push(Object.assign(stmt, { facts: { ...facts, stage, logged, born } }, name === 'listOf' && { name: 'listOnce' }));
  }

  /** With `hoists`, returns the notices about objects from further out instead of giving them. */
  function visit(block: Block, params: Atom[], hoists: boolean): Notice[] {
    const b = new Builder(block.body[0]?.site), defined = new Set(params), given = new Set<Application>(), hoisted: Notice[] = [];
    for (const stmt of block.body) {
      const isBarrier = opensRegion(stmt), inner = isRegion(stmt) ? [] : stmt.blocks.flatMap((arm) => visit(arm, stmt.blocks[0].params, !isBarrier));
      b.site = stmt.site;
      for (const notice of [...inner, ...noticesFor(stmt, stage, isPrivate)]) {
        if (given.size === given.add(keys.of(...notice.key)).size) continue;
        if (hoists && !notice.fixed && !defined.has(notice.object)) hoisted.push(notice);
        else notice.emit(b);
      }
      mark(b, stmt);
      if (isBarrier) given.clear();
      for (const result of stmt.results) defined.add(result);
    }
    block.body = b.body;
    return hoisted;
  }
  visit(root, rootParams, false);
  return calls;
}
