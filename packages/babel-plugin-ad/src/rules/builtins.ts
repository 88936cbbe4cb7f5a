// What the standard library does to derivatives. Anything that is not listed here is opaque.
import { ANY, BOOLEAN, NULLISH, NUMBER, OBJECT, STRING } from '../ir/kinds.ts';

/** A built-in that runs as it is: it keeps none of its arguments, and changes none. */
export interface Behaviour {
  /** `flat`: the result has slope 0. `text`: it spells out its arguments. `lossy`: it reads numbers back, with no derivative. */
  flow: 'flat' | 'text' | 'lossy';
  kind: number;
  /** It has no effect and looks inside no object, so it may be run again. */
  shallow?: boolean;
  /** It calls a function that it is given. */
  callsBack?: boolean;
}

const SHALLOW = /^(Number\.is|is|Boolean|Array(Buffer)?\.is|Object\.is$|to(Fixed|Precision))/;

const all = (names: string, flow: Behaviour['flow'], kind: number): [string, Behaviour][] =>
  names.split(/\s+/).map((name) => [name, { flow, kind, shallow: SHALLOW.test(name), callsBack: /^(replace|JSON)/.test(name) }]);

const FUNCTIONS = new Map<string, Behaviour>([
  ...all(`Array.isArray ArrayBuffer.isView Boolean Number.isFinite Number.isInteger Number.isNaN Number.isSafeInteger Object.hasOwn Object.is
    Object.isFrozen Reflect.has isFinite isNaN`, 'flat', BOOLEAN),
  ...all('Math.random Date.now performance.now parseInt Number.parseInt', 'flat', NUMBER),
  ...all('Object.keys Object.getOwnPropertyNames Object.getPrototypeOf Reflect.ownKeys Symbol BigInt', 'flat', ANY),
  ...all('String JSON.stringify encodeURIComponent', 'text', STRING | NULLISH),
  ...all('Date RegExp', 'lossy', OBJECT | STRING),
  ...all('parseFloat Number.parseFloat', 'lossy', NUMBER),
  ...all('JSON.parse structuredClone', 'lossy', ANY),
]);

/** An error that may hold its arguments in fields. */
export const HOLDER: Behaviour = { flow: 'lossy', kind: OBJECT };

export function functionBehaviour(path: string, argumentCount: number): Behaviour | undefined {
  if (/^\w*Error$/.test(path)) return argumentCount > 1 ? HOLDER : { flow: 'text', kind: OBJECT };
  return path.startsWith('console.') ? { flow: 'flat', kind: NULLISH } : FUNCTIONS.get(path);
}

const METHODS = new Map<string, Behaviour>([
  ...all('includes has hasOwnProperty startsWith endsWith test', 'flat', BOOLEAN),
  ...all('indexOf lastIndexOf charCodeAt codePointAt localeCompare search', 'flat', NUMBER),
  ...all(`join toString toLocaleString toFixed toPrecision toExponential charAt concat padEnd padStart repeat replace replaceAll slice substring substr
    toLowerCase toUpperCase trim trimEnd trimStart`, 'text', STRING),
  ...all('at', 'text', STRING | NULLISH),
  ...all('split match exec', 'text', ANY),
]);

/** What a method of a number, a string, a list or a collection does, where the prelude has no source for it. */
export const methodBehaviour = (name: string): Behaviour | undefined => METHODS.get(name);

/** Functions whose source is in the prelude, as `file.name`. A constructor's key starts with `new`. */
export const PRELUDE_FUNCTIONS = new Map<string, string>([
  ['Array', 'construct.array'], ['new Array', 'construct.array'], ['Array.of', 'construct.arrayOf'], ['Array.from', 'construct.arrayFrom'],
  ['new Map', 'collections.newMap'], ['new Set', 'collections.newSet'],
  ...['assign', 'entries', 'values', 'fromEntries', 'freeze'].map((name): [string, string] => [`Object.${name}`, `objects.${name}`]),
  ['Math.max', 'maths.max'], ['Math.min', 'maths.min'], ['Math.hypot', 'maths.hypot'],
]);

export const isTypedType = (path: string): boolean => /^(Float|Int|Uint)\d+(Clamped)?Array$/.test(path);

/** Where each kind of receiver has its methods in the prelude, and whose methods they stand for. */
export const PRELUDE_METHODS: { files: string[]; owners: string[] }[] = [
  { files: ['reading', 'copying', 'changing'], owners: ['Array', 'Float64Array'] },
  { files: ['maps'], owners: ['Map'] },
  { files: ['sets'], owners: ['Set'] },
  { files: ['functions'], owners: ['Function'] },
];

/** The types whose methods may have a behaviour. */
export const BEHAVIOUR_OWNERS = { String, Number, Array, Float64Array, Map, Set, RegExp, Object };

/** Properties of lists and collections that are no cells. On other objects they are ordinary fields. */
export const SIZE_KEYS = new Set(['length', 'size', 'byteLength', 'byteOffset', 'BYTES_PER_ELEMENT']);
