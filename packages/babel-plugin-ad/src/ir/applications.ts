// Tells when two statements apply one operation to the same arguments.
import { sameAtom } from './build.ts';
import type { Atom } from './types.ts';

/** Stands for an operation and its arguments. */
export interface Application {
  readonly name: string;
  readonly args: readonly Atom[];
  /** Another with the same hash. */
  readonly next: Application | undefined;
  /** Its result, while that is known. */
  value: Atom | undefined;
}

const mix = (hash: number, part: number): number => (Math.imul(hash, 0x9e3779b1) + part) | 0;

function hashOfText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

const double = new Float64Array(1), halves = new Int32Array(double.buffer);

function hashOf(atom: Atom): number {
  if (atom.type === 'var') return atom.id;
  if (atom.type === 'static') return hashOfText(atom.entity.name);
  if (typeof atom.value !== 'number' || Number.isNaN(atom.value)) return typeof atom.value === 'string' ? hashOfText(atom.value) : 0;
  double[0] = atom.value;
  return mix(halves[0], halves[1]);
}

function areEqual(first: readonly Atom[], second: readonly Atom[]): boolean {
  for (let i = 0; i < first.length; i++) if (i === second.length || !sameAtom(first[i], second[i])) return false;
  return first.length === second.length;
}

export class Applications {
  readonly #byHash = new Map<number, Application>();

  /** The same object each time that it is given equal arguments. */
  of(name: string, args: readonly Atom[]): Application {
    let hash = hashOfText(name);
    for (let i = 0; i < args.length; i++) hash = mix(hash, hashOf(args[i]));
    // Small enough that V8 need not box it.
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const next = this.#byHash.get(hash);
    for (let known = next; known; known = known.next) if (known.name === name && areEqual(known.args, args)) return known;
    const made = { name, args, next, value: undefined };
    this.#byHash.set(hash, made);
    return made;
  }
}
