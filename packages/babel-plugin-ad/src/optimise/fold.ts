// Operators and native operations whose results are known at build time.
import { constant, FALSE, isConst, TRUE, UNDEFINED } from '../ir/build.ts';
import { BOOLEAN, INTEGER, isOnly, kindOf, mayBe, NULLISH, NUMBER, OBJECT, STRING } from '../ir/kinds.ts';
import { NATIVES } from '../ir/natives.ts';
import type { Atom, Const, Stmt, StmtOf } from '../ir/types.ts';
import { inherited, isInView, lineageOf } from '../modules/classes.ts';
import { definitionOf, originalOf } from '../modules/definitions.ts';
import { globalPath } from '../modules/entities.ts';

export type SourceOf = (atom: Atom) => Stmt | undefined;

/** Only what every engine computes alike: `Math` and `**` may differ in the last bit. */
const EXACT: Record<string, (x: number, y: number) => Const['value']> = {
  '+': (x, y) => x + y, '-': (x, y) => x - y, '*': (x, y) => x * y, '/': (x, y) => x / y, '%': (x, y) => x % y,
  '<': (x, y) => x < y, '<=': (x, y) => x <= y, '>': (x, y) => x > y, '>=': (x, y) => x >= y,
  '===': (x, y) => x === y, '!==': (x, y) => x !== y, '==': (x, y) => x == y, '!=': (x, y) => x != y,
  '|': (x, y) => x | y, '&': (x, y) => x & y, '<<': (x, y) => x << y, '>>': (x, y) => x >> y,
  '!': (x) => !x, negate: (x) => -x, plus: (x) => +x, step: (x, y) => (y ? +x + y : +x), typeof: (x) => typeof x,
};

const TYPE_NAMES: [number, string][] = [[NUMBER, 'number'], [STRING, 'string'], [BOOLEAN, 'boolean']];

export function truthOf(atom: Atom): boolean | undefined {
  if (atom.type === 'const') return !!atom.value;
  return kindOf(atom) === OBJECT ? true : kindOf(atom) === NULLISH ? false : undefined;
}

/** What a variable is known to hold from the statement that made it. A `list` is a plain or a typed array. */
export function shapeOf(source: Stmt | undefined): string | undefined {
  if (source?.op === 'make') return source.shape;
  const flow = source?.op === 'native' ? NATIVES[source.name].flow : undefined;
  return flow && ['array', 'typed', 'list', 'collection', 'buffer'].includes(flow) ? flow : undefined;
}

const isListShape = (shape: string | undefined): boolean => shape === 'array' || shape === 'typed' || shape === 'list';

function equality(x: Atom, y: Atom, strict: boolean): boolean | undefined {
  if (!strict) return isOnly(y, NULLISH) && !mayBe(x, NULLISH) ? false : undefined;
  if (x.type === 'static' && y.type === 'static' && kindOf(x) !== NUMBER) {
    const [first, second] = [x.entity, y.entity].map(originalOf), isCode = (path: string | undefined): boolean => !!path && /^(Array|Map|Set)(\.prototype\.\w+)?$/.test(path);
    if (first === second) return kindOf(x) === OBJECT || isCode(globalPath(first)) || undefined;
    if (kindOf(x) === OBJECT && kindOf(y) === OBJECT && definitionOf(first) && definitionOf(second)) return definitionOf(first)!.node === definitionOf(second)!.node;
  }
  const widened = (atom: Atom): number => kindOf(atom) | (mayBe(atom, NUMBER) ? NUMBER : 0);
  return widened(x) & widened(y) ? undefined : false;
}

export function foldPrim({ name, args }: StmtOf<'prim'>, sourceOf: SourceOf): Atom | undefined {
  const [x, y] = args, known = (value: Const['value']): Atom | undefined => (value === undefined ? undefined : constant(value));
  if (Object.hasOwn(EXACT, name) && args.every((arg) => arg.type === 'const' && typeof arg.value !== 'bigint')) {
    return constant(EXACT[name]((x as Const).value as number, (y as Const | undefined)?.value as number));
  }
  switch (name) {
    case 'plus': case 'number': case 'Number': case 'orZero': return isOnly(x, NUMBER) ? x : undefined;
    case 'step': return isOnly(x, NUMBER) && isConst(y, 0) ? x : undefined;
    case '-': return isOnly(x, NUMBER) && isConst(y, 0) && !Object.is((y as Const).value, -0) ? x : undefined;
    case '!': return truthOf(x) === undefined ? undefined : constant(!truthOf(x));
    case 'typeof': {
      const shape = shapeOf(sourceOf(x));
      return known(shape ? (shape === 'closure' ? 'function' : 'object') : TYPE_NAMES.find(([kind]) => isOnly(x, kind))?.[1]);
    }
    case '===': case '==': case '!==': case '!=': {
      const equal = equality(x, y, name.length === 3);
      return equal === undefined ? undefined : constant(equal === (name[0] === '='));
    }
    case 'instanceof': {
      const source = sourceOf(x);
      const isKnown = source?.op === 'make' && source.of && y.type === 'static' && isInView(y.entity);
      return isKnown ? constant(lineageOf(source.of!).includes(originalOf(y.entity))) : undefined;
    }
    default: return undefined;
  }
}

export function foldNative({ name, args }: StmtOf<'native'>, sourceOf: SourceOf): Atom | undefined {
  const [x, key, prototype] = args, source = x && sourceOf(x), shape = shapeOf(source);
  switch (name) {
    case 'listOf': case 'iterable': case 'notBuffer': return isListShape(shape) ? x : undefined;
    case 'pull': case 'givesPairs': return isListShape(shape) ? FALSE : undefined;
    case 'closeList': return isListShape(shape) ? UNDEFINED : undefined;
    case 'isArray': return !mayBe(x, OBJECT) ? FALSE : shape && shape !== 'list' ? constant(shape === 'array') : undefined;
    case 'isTyped': return !mayBe(x, OBJECT) ? FALSE : shape && shape !== 'list' ? constant(shape === 'typed') : undefined;
    case 'integer': return isOnly(x, INTEGER) && x.type === 'const' ? x : isConst(x, undefined) ? constant(0) : undefined;
    case 'text': return isOnly(x, STRING) ? x : undefined;
    case 'checkScalar': return isOnly(x, NUMBER) ? UNDEFINED : undefined;
    case 'present': case 'presentValue': return isOnly(x, OBJECT) ? x : undefined;
    case 'twinFor': return mayBe(x, NULLISH) ? undefined : x;
    case 'cellFor': return isOnly(x, OBJECT) ? x : mayBe(x, OBJECT) ? undefined : constant(-0);
    case 'orZero': return isOnly(x, NUMBER) ? x : undefined;
    case 'stopGradient': return x.type === 'const' ? x : undefined;
    case 'definedBy': {
      if (source?.op !== 'make' || prototype.type !== 'static') return undefined;
      return source.of && inherited(source.of, (key as Const).value as string)?.prototype === prototype.entity ? TRUE : FALSE;
    }
    default: return undefined;
  }
}
