// The runtime's linear algebra, as differentiated code calls it. The loops of `dot` and `matvec` have the matrix-level adjoints as they are.
// The others hand flat copies to a plan, which has its own rules.

function check(fault: Value): void {
  if (fault) throw fault;
}

function sumOfProducts(x: List, y: List): number {
  let sum = 0;
  for (let j = 0, n = $count(x); j < n; j++) sum += x[j] * y[j];
  return sum;
}

function flatVector(x: List): List {
  const n = $count(x), flat = $newSized(Float64Array, n);
  for (let j = 0; j < n; j++) flat[j] = x[j];
  return flat;
}

function flatMatrix(A: List, width: number): List {
  const height = $count(A), flat = $newSized(Float64Array, height * width);
  for (let i = 0; i < height; i++) {
    const row = A[i], start = i * width;
    for (let j = 0; j < width; j++) flat[start + j] = row[j];
  }
  return flat;
}

function plainPart(flat: List, start: number, length: number): List {
  const part = [];
  for (let j = 0; j < length; j++) part[j] = flat[start + j];
  return part;
}

export function dot(x: List, y: List): number {
  check($dotFault(x, y));
  return sumOfProducts(x, y);
}

export function matvec(A: List, x: List): List {
  check($matvecFault(A, x));
  // The copy is all that the reverse sweep needs of `x`, whatever becomes of that.
  const m = $count(A), own = flatVector(x), y = Array.isArray(x) ? [] : $newSized(Float64Array, m);
  for (let i = 0; i < m; i++) y[i] = sumOfProducts(A[i], own);
  return y;
}

export function matmul(A: List, B: List): List {
  check($matmulFault(A, B));
  const m = $count(A), k = $count(B), n = k === 0 ? 0 : $count(B[0]), out = $newSized(Float64Array, m * n), rows = [];
  $planProduct(out, flatMatrix(A, k), flatMatrix(B, n), m, k, n);
  const isPlain = m > 0 && Array.isArray(A[0]);
  for (let i = 0; i < m; i++) rows[i] = isPlain ? plainPart(out, i * n, n) : $subarray(out, i * n, i * n + n);
  return rows;
}

export function solve(A: List, b: List): List {
  check($solveFault(A, b));
  const n = $count(b), out = $newSized(Float64Array, n);
  check($planFault($planSolve(out, flatMatrix(A, n), flatVector(b), n)));
  return Array.isArray(b) ? plainPart(out, 0, n) : out;
}
