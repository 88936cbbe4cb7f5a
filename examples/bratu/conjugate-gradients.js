const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function multiply({ rowStart, columns, values }, v) {
  return v.map((_, row) => {
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += values[k] * v[columns[k]];
    return sum;
  });
}

/** Solves A·x = b, for a sparse A that is symmetric and positive definite. */
export function solveSparse(matrix, b) {
  const x = new Float64Array(b.length), residual = b.slice(), direction = b.slice(), goal = 1e-20 * dot(b, b);
  for (let size = dot(b, b), iteration = 0; size > goal; iteration++) {
    if (iteration > 10 * b.length) throw new Error('Conjugate gradients did not converge.');
    const product = multiply(matrix, direction), step = size / dot(direction, product), before = size;
    for (let i = 0; i < x.length; i++) {
      x[i] += step * direction[i];
      residual[i] -= step * product[i];
    }
    size = dot(residual, residual);
    for (let i = 0; i < x.length; i++) direction[i] = residual[i] + (size / before) * direction[i];
  }
  return x;
}
