// Tables keyed by variables. Each variable remembers its own index, which is several times quicker than hashing it.
import type { Atom, Var } from './types.ts';

let lastEpoch = 0;

/** Gives the variables that one pass meets the indices 0, 1, 2 and so on. They last until a later numbering meets the same variables. */
export class Numbering {
  readonly #epoch = ++lastEpoch;
  #count = 0;

  /** -1 if it has none yet. */
  find(variable: Var): number {
    if (variable.epoch === this.#epoch) return variable.index;
    if (variable.epoch > this.#epoch) throw new Error('Internal error in babel-plugin-ad: two passes over one function overlap. Please report this.');
    return -1;
  }

  /** Its index, which is new if it had none. */
  add(variable: Var): number {
    if (this.find(variable) < 0) {
      variable.epoch = this.#epoch;
      variable.index = this.#count++;
    }
    return variable.index;
  }

  has(atom: Atom): boolean {
    return atom.type === 'var' && this.find(atom) >= 0;
  }
}

/** Maps that are in use together must share a numbering. */
export class VarMap<Value> {
  readonly #numbering: Numbering;
  readonly #values: (Value | undefined)[] = [];

  constructor(numbering = new Numbering()) {
    this.#numbering = numbering;
  }

  get(atom: Atom | undefined): Value | undefined {
    const index = atom?.type === 'var' ? this.#numbering.find(atom) : -1;
    return index >= 0 && index < this.#values.length ? this.#values[index] : undefined;
  }

  set(variable: Var, value: Value): void {
    const index = this.#numbering.add(variable), values = this.#values;
    while (values.length < index) values.push(undefined);
    values[index] = value;
  }
}
