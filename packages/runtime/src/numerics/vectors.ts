export type Operator = (v: Float64Array) => Float64Array;

export const EPSILON = 2.220446049250313e-16;

export function dot(a: Float64Array, b: Float64Array): number {
  // Four sums, so that no addition waits for the one before.
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
  let i = 0;
  for (const end = a.length - 3; i < end; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

/** The largest magnitude, or NaN if any entry is. */
export function largest(v: Float64Array): number {
  let most = 0;
  for (let i = 0; i < v.length; i++) {
    const size = Math.abs(v[i]);
    if (size > most) most = size;
    else if (size !== size) return NaN;
  }
  return most;
}

/** The Euclidean norm, even where the squares overflow or underflow. */
export function norm(v: Float64Array): number {
  const squares = dot(v, v);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const most = largest(v);
  if (!(most > 0 && most < Infinity)) return most;
  const unit = v.map((entry) => entry / most);
  return most * Math.sqrt(dot(unit, unit));
}

/** y += a·x */
export function addScaled(y: Float64Array, a: number, x: Float64Array): Float64Array {
  let i = 0;
  for (const end = y.length - 3; i < end; i += 4) {
    y[i] += a * x[i];
    y[i + 1] += a * x[i + 1];
    y[i + 2] += a * x[i + 2];
    y[i + 3] += a * x[i + 3];
  }
  for (; i < y.length; i++) y[i] += a * x[i];
  return y;
}

/** v *= a */
export function scale(v: Float64Array, a: number): Float64Array {
  for (let i = 0; i < v.length; i++) v[i] *= a;
  return v;
}

/** x + t·direction, as a new array. */
export const along = (x: Float64Array, t: number, direction: Float64Array): Float64Array => addScaled(x.slice(), t, direction);

/** Entry by entry, as a new array. */
export function product(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] * b[i];
  return result;
}

/** Signs and magnitudes (from ½ to 1) with no pattern that a problem is likely to share. The same for the same seed. */
export function scattered(size: number, seed: number): Float64Array {
  const v = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let bits = Math.imul(i + 1, 0x9e3779b1) ^ Math.imul(seed + 1, 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    v[i] = bits / 2 ** 32 + (bits < 0 ? -0.5 : 0.5);
  }
  return v;
}
