// Operations that the IR leaves to JavaScript or to the runtime. In the code for each, `$0` is the first argument,
// `$sweep` the call's state and `$site` its `file:line`. Other lower-case names are runtime helpers.
import { ANY, BOOLEAN, INTEGER, NULLISH, NUMBER, OBJECT, STRING } from './kinds.ts';

export interface Native {
  code: string;
  /**
   * - `pure`, `reads`: may be dropped or repeated; the second depends on memory.
   * - `makes`: may be dropped. `lookup`: may be dropped, and is idempotent. `check`: idempotent.
   * - `acts`: has an effect, but on nothing that compiled code loads. `writes`: has any effect.
   */
  effect: 'pure' | 'reads' | 'makes' | 'lookup' | 'check' | 'acts' | 'writes';
  kind: number;
  /** How derivatives pass through. By default they do not, because the result has slope 0. */
  flow?: 'alias' | 'text' | 'stop' | 'object' | 'array' | 'typed' | 'list' | 'collection' | 'buffer' | 'outside' | 'plan';
}

const native = (code: string, effect: Native['effect'], kind: number, flow?: Native['flow']): Native => ({ code, effect, kind, flow });

export const NATIVES = {
  // Allocation.
  newArray: native('new Array(typeof $0 === "number" ? $0 : notNumber($site, $0))', 'makes', OBJECT, 'array'),
  /** From a length, or from a list with no derivatives. */
  newTyped: native('new $0(typeof $1 === "number" ? $1 : notBuffer($site, $1))', 'makes', OBJECT, 'typed'),
  notBuffer: native('notBuffer($site, $0)', 'check', OBJECT, 'alias'),
  newSized: native('new $0($1)', 'makes', OBJECT, 'typed'),
  newLike: native('$0.constructor === Array ? new Array($1) : arrayLike($0, $1)', 'makes', OBJECT, 'list'),
  newCollection: native('new $0()', 'makes', OBJECT, 'collection'),
  newBare: native('Object.create(null)', 'makes', OBJECT, 'object'),
  newBuffer: native('new ArrayBuffer($0)', 'makes', OBJECT, 'buffer'),
  view: native('new $1($0, $2, $3)', 'makes', OBJECT, 'alias'),
  subarray: native('$0.subarray($1, $2)', 'makes', OBJECT, 'alias'),

  // Iteration. Every iterable is read by index, from a list.
  listOf: native('listOf($0, $1)', 'writes', OBJECT, 'alias'),
  walk: native('walk($0, $1)', 'makes', OBJECT, 'alias'),
  /** What `Array.from` goes through: an iterable, or the elements of anything with a length. */
  iterable: native('iterable($0)', 'makes', OBJECT, 'alias'),
  count: native('$0.length', 'reads', INTEGER),
  /** An array is its own list. Testing that here keeps the call out of the loop's machine code. */
  pull: native('$0 !== $1 && pull($0)', 'writes', BOOLEAN),
  closeList: native('closeList($0)', 'writes', NULLISH),
  givesPairs: native('givesPairs($0)', 'pure', BOOLEAN),
  enumerate: native('enumerate($0)', 'makes', OBJECT),
  spreadKeys: native('spreadKeys($0)', 'makes', OBJECT),
  sortedPositions: native('sortedPositions($0, $1)', 'writes', OBJECT),

  // Questions about objects.
  in: native('$0 in $1', 'reads', BOOLEAN),
  stillHas: native('$1 in Object($0)', 'reads', BOOLEAN),
  has: native('$0.has($1)', 'reads', BOOLEAN),
  isArray: native('Array.isArray($0)', 'pure', BOOLEAN),
  accessorOf: native('Object.getOwnPropertyDescriptor($0, $1)[$2]', 'pure', OBJECT),
  freeze: native('Object.freeze($0)', 'acts', ANY, 'alias'),
  isTyped: native('isTyped($0)', 'pure', BOOLEAN),
  sharesMemory: native('sharesMemory($0, $1)', 'pure', BOOLEAN),
  definedBy: native('definedBy($0, $1, $2)', 'pure', BOOLEAN),
  codeOf: native('$0?.$code', 'pure', STRING | NULLISH),
  accessError: native('accessError($0, $1)', 'makes', OBJECT),
  typeError: native('new TypeError($0)', 'makes', OBJECT),
  refusal: native('refusal($0, $site, $1)', 'makes', OBJECT),
  unknownMethod: native('unknownMethod($site, $0)', 'makes', OBJECT),
  removeEntry: native('$0.delete($1)', 'writes', BOOLEAN),
  removeEntries: native('$0.clear()', 'writes', NULLISH),
  /** `Math.max(...list)` and the like, for the value alone. */
  spreadMath: native('$0(...$1)', 'reads', NUMBER),
  integer: native('Math.trunc($0) || 0', 'pure', INTEGER),
  text: native('`${$0}`', 'reads', STRING, 'text'),
  stopGradient: native('$0', 'pure', ANY, 'stop'),
  /** False, but the analysis does not know it: it shows the analysis a call that native code will make. */
  probe: native('false', 'makes', BOOLEAN),

  // Linear algebra. A plan fills its first argument from the next two, and has the rules for that.
  dotFault: native('dotFault($0, $1, $site)', 'makes', ANY),
  matvecFault: native('matvecFault($0, $1, $site)', 'makes', ANY),
  matmulFault: native('matmulFault($0, $1, $site)', 'makes', ANY),
  solveFault: native('solveFault($0, $1, $site)', 'makes', ANY),
  planProduct: native('planProduct($0, $1, $2, $3, $4, $5)', 'writes', OBJECT, 'plan'),
  planSolve: native('planSolve($0, $1, $2, $3, $site)', 'writes', OBJECT, 'plan'),
  planFault: native('$0.fault', 'makes', ANY),
  planTangent: native('$0.tangent($1, $2, $3)', 'acts', NULLISH),
  planReverse: native('$0.reverse($1[0], $1[1], $1[2])', 'acts', NULLISH),
  planTrace: native('tracePlan($sweep, $site, $0, $1, $2, $3)', 'acts', NULLISH),

  // Shadows. A missing one is undefined or 0.
  shadowLike: native('shadowLike($sweep, $0, $site)', 'makes', OBJECT),
  /** Written out, so that V8 learns for each place what its arrays will hold. */
  listShadowLike: native('Array.isArray($0) ? keep($sweep, new Array($0.length)) : shadowLike($sweep, $0, $site)', 'makes', OBJECT),
  keep: native('keep($sweep, $0)', 'makes', OBJECT),
  outsideShadow: native('typeof $0 === "number" || typeof $1 === "object" ? $1 : outsideShadow($sweep, $0, $site)', 'lookup', ANY),
  knownShadow: native('typeof $0 === "number" || typeof $1 === "object" ? $1 : knownShadow($sweep, $0, $site)', 'lookup', ANY),
  entryShadow: native('entryShadow($sweep, $0, $1, $site)', 'lookup', OBJECT | NULLISH),
  lengthShadow: native('lengthShadow($0)', 'pure', OBJECT | NULLISH),
  listShadow: native('$0 === $1 ? $2 : listShadow($sweep, $0, $2, $3, $site)', 'check', ANY),
  bufferShadow: native('bufferShadow($0, $1)', 'makes', ANY),
  viewShadow: native('viewShadow($sweep, $0, $1, $site)', 'check', OBJECT | NULLISH),
  subarrayShadow: native('subarrayShadow($0, $1, $2)', 'makes', OBJECT | NULLISH),
  /** A missing shadow becomes an empty one. V8 leaves out a call that has never run, whereas `?.` would make it box numbers. */
  present: native('$0 || noShadow()', 'pure', OBJECT),
  cell: native('$0[$1]', 'reads', ANY),
  /** What a new cell holds in the adjoint mode, given the value's shadow. */
  cellFor: native('typeof $0 === "object" ? $0 : -0', 'pure', ANY),
  /** The same in the tangent mode. */
  twinFor: native('$0 ?? 0', 'pure', ANY),
  orZero: native('typeof $0 === "number" ? $0 : 0', 'pure', NUMBER),
  numberIn: native('typeof $0[$1] === "number" ? $0[$1] : 0', 'makes', NUMBER),
  setCell: native('$0[$1] = $2', 'acts', NULLISH),
  openCell: native('typeof $0[$1] === "number" || ($0[$1] = 0)', 'acts', NULLISH),
  accumulate: native('typeof $0[$1] === "number" && ($0[$1] += $2)', 'acts', NULLISH),

  // The same, where a tangent is differentiated again, and its shadows are values with shadows of their own.
  objectValue: native('shadowLike($sweep, $0, $site)', 'makes', OBJECT, 'object'),
  typedValue: native('shadowLike($sweep, $0, $site)', 'makes', OBJECT, 'typed'),
  listValue: native('Array.isArray($0) ? new Array($0.length) : shadowLike($sweep, $0, $site)', 'makes', OBJECT, 'list'),
  presentValue: native('$0 || noShadow()', 'pure', OBJECT, 'alias'),
  lengthValue: native('lengthShadow($0)', 'pure', OBJECT | NULLISH, 'alias'),
  subarrayValue: native('subarrayShadow($1, $2, $0)', 'makes', OBJECT | NULLISH, 'alias'),
  iteratedValue: native('$1 === $2 ? $0 : listShadow($sweep, $1, $0, $3, $site)', 'makes', ANY, 'alias'),
  outsideValue: native('outsideShadow(laneOf($sweep, 0), $0, $site)', 'lookup', ANY, 'outside'),

  // Traces.
  useRules: native('useRules($0)', 'check', NULLISH),
  traced: native('traced($sweep, $0, $site, $1, $2, $3, $4, $5)', 'makes', NUMBER),
  tracedUnary: native('traced($sweep, $0, $site, $1, $2, $3)', 'makes', NUMBER),
  tracedList: native('tracedList($sweep, $0, $site, $1, $2, $3)', 'makes', NUMBER),
  stored: native('stored($sweep, $site, $0, $1, $2)', 'acts', ANY),
  decide: native('decide($sweep, $0, $site, $1, $2, $3, $4)', 'acts', NULLISH),

  // Guards.
  checkScalar: native('typeof $0 === "number" || notScalar($site, $0)', 'check', NULLISH),
  noteWrite: native('noteWrite($sweep, $0, $1, $2, $site)', 'check', NULLISH),
  noteInputs: native('noteInputs($sweep, $0, $1)', 'check', NULLISH),
  checkField: native('checkField($0, $1, $site)', 'check', NULLISH),
  checkPrimitive: native('typeof $0 === "number" || checkPrimitive($sweep, $0, $1, $site)', 'check', NULLISH),
  checkEntry: native('$0.name === $1 || replacedEntry($site, $1)', 'check', NULLISH),
  /** Around a call of code without source that is given an object through `stopGradient`. */
  contentsOf: native('contentsOf($0)', 'acts', OBJECT),
  checkContents: native('checkContents($0, $site)', 'acts', NULLISH),
  checkSize: native('Array.isArray($0) || ArrayBuffer.isView($0) || checkSize($1, $2, $site)', 'check', NULLISH),
  checkStored: native('typeof $1 === "number" || checkStored($0, $1, $site)', 'check', NULLISH),

  // Checkpointed loops. The writes that a replay makes are its own statements, so these only count as acts.
  enterRegion: native('enterRegion($sweep, $0, $1)', 'acts', OBJECT),
  leaveRegion: native('leaveRegion($sweep, $0, $1, $2)', 'acts', NULLISH),
  nextStep: native('nextStep($sweep, $0, $1)', 'acts', BOOLEAN),
  willRead: native('willRead($sweep, $0, $1, $2)', 'acts', NULLISH),
  willWrite: native('willWrite($sweep, $0)', 'acts', NULLISH),
  willWriteKey: native('willWriteKey($sweep, $0, $1)', 'acts', NULLISH),
  noteStep: native('noteStep($0, $1)', 'acts', NULLISH),
  willWriteField: native('willWriteHidden($sweep, $1, $2, $0)', 'acts', NULLISH),
  willWriteVariable: native('willWriteHidden($sweep, $0, $1)', 'acts', NULLISH),
  startLogging: native('startLogging($sweep)', 'acts', NULLISH),
  listOnce: native('listOnce($sweep, $0, $1)', 'writes', OBJECT, 'alias'),
  /** The result of a loop that ran without shadows. */
  replayed: native('$0', 'pure', ANY),
  noteShadow: native('typeof $0 === "number" || noteShadow($sweep, $0, $1, $site)', 'acts', NULLISH),
  noteHolder: native('typeof $1 === "object" && noteHolder($sweep, $0)', 'acts', NULLISH),
  adopt: native('adopt($sweep, $0, $1)', 'acts', OBJECT),
  adoptView: native('$0 === $2 || adoptView($sweep, $0, $1, $3)', 'acts', NULLISH),
  replayedShadow: native('typeof $0 === "number" ? 0 : replayedShadow($sweep, $0, $1, $2, $3, $site)', 'lookup', ANY),
  fillCell: native('$0[$1] ??= 0', 'acts', NULLISH),

  // Calls that are linked at run time.
  callTangent: native('callTangent($sweep, $0, $1, $2)', 'writes', OBJECT),
  callForward: native('callForward($sweep, $0, $1, $2)', 'writes', OBJECT),
  callReverse: native('callReverse($sweep, $0)', 'writes', NULLISH),
  callTraced: native('callTraced($sweep, $0, $1, $2)', 'writes', OBJECT),
  host: native('host($sweep, $3, $0, $1, $2)', 'writes', OBJECT),
  hostForward: native('host($sweep, "forward", $0, $1, $2)', 'writes', OBJECT),
  again: native('again($0, $1)', 'acts', ANY),
  /** A helper of the runtime, by its name, and a function of the IR. */
  helper: native('', 'makes', OBJECT),
  function: native('', 'makes', OBJECT),
  /** Not pure, since two of these on different lines must not be shared. */
  site: native('$site', 'makes', STRING),
} satisfies Record<string, Native>;

export type NativeName = keyof typeof NATIVES;
