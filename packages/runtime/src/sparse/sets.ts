import { checkRoom } from '../sweep.ts';
import { merge } from './lists.ts';

/** The empty set, and one that is too large to be written out. */
export const EMPTY = 0, LARGE = -1;

/** Sets of integers in one array. A set is the place of its size, which its members follow in ascending order. */
export class Sets {
  pool = new Int32Array(1024);
  #top = 1;

  single(member: number): number {
    const set = this.#reserve(1);
    this.pool[set] = 1;
    this.pool[set + 1] = member;
    this.#top += 2;
    return set;
  }

  /** A union that adds nothing to one of the two takes no room. */
  union(a: number, b: number, limit: number): number {
    if (a === b || b === EMPTY) return a;
    if (a === EMPTY) return b;
    if (a === LARGE || b === LARGE) return LARGE;
    const set = this.#reserve(this.pool[a] + this.pool[b]), { pool } = this;
    const size = merge(pool, a + 1, a + 1 + pool[a], pool, b + 1, b + 1 + pool[b], pool, set + 1) - set - 1;
    if (size === pool[a] || size === pool[b]) return size === pool[a] ? a : b;
    if (size > limit) return LARGE;
    pool[set] = size;
    this.#top += size + 1;
    return set;
  }

  #reserve(size: number): number {
    const { pool } = this, needed = this.#top + size + 1;
    if (needed > pool.length) {
      checkRoom(2 * needed, pool.BYTES_PER_ELEMENT);
      (this.pool = new Int32Array(2 * needed)).set(pool);
    }
    return this.#top;
  }
}
