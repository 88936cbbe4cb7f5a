// Sums and products of derivatives, with small constant factors kept aside until they must be applied.
import { type Builder, constant, ONE, ZERO } from '../ir/build.ts';
import type { Atom } from '../ir/types.ts';

/** `factor * atom`, or the factor alone. */
export interface Term {
  factor: number;
  atom?: Atom;
}

/** A larger factor is applied where it stands, since moving it could overflow. */
const isModest = (factor: number): boolean => Math.abs(factor) >= 1e-9 && Math.abs(factor) <= 1e9;

export const termOf = (atom: Atom): Term => (atom.type === 'const' && typeof atom.value === 'number' && (atom.value === 0 || isModest(atom.value)) ? { factor: atom.value } : { factor: 1, atom });

export function valueOf(b: Builder, term: Term | undefined): Atom {
  if (!term?.atom) return term ? constant(term.factor) : ZERO;
  return term.factor === 1 ? term.atom : term.factor === -1 ? b.prim('negate', term.atom) : b.prim('*', constant(term.factor), term.atom);
}

const isFiniteConstant = (atom: Atom): boolean => atom.type === 'const' && Number.isFinite(atom.value);

/** How to multiply: plainly; so that a zero weight beats any partial; or so that a zero partial beats an infinite weight as well. */
export type Multiplication = '*' | 'weigh' | 'times';

export function product(b: Builder, weight: Term, partial: Term, how: Multiplication): Term {
  const factor = weight.factor * partial.factor, [x, y] = [weight.atom, partial.atom];
  if (factor === 0) return { factor };
  const atom = x && y ? b.prim(isFiniteConstant(x) || isFiniteConstant(y) ? '*' : how, x, y) : x ?? y;
  return isModest(factor) ? { factor, atom } : { factor: 1, atom: valueOf(b, { factor, atom: atom ?? ONE }) };
}

export function sum(b: Builder, x: Term | undefined, y: Term): Term {
  if (!x || x.factor === 0) return y;
  if (y.factor === 0) return x;
  if (x.atom === y.atom) return { factor: x.factor + y.factor, atom: x.factor + y.factor === 0 ? undefined : x.atom };
  if (x.atom && y.atom && Math.abs(x.factor) === Math.abs(y.factor)) return { factor: x.factor, atom: b.prim(x.factor === y.factor ? '+' : '-', x.atom, y.atom) };
  return { factor: 1, atom: b.prim(y.factor < 0 ? '-' : '+', valueOf(b, x), valueOf(b, { ...y, factor: Math.abs(y.factor) })) };
}
