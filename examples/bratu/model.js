// The Bratu problem, a model of ignition: ∇²u + λ·exp(u) = 0 on the unit square, with u = 0 on its edge.

/** The five-point residuals at the n × n inner points of a grid, times the square of its spacing. */
export function residuals(u, n, lambda) {
  const result = new Float64Array(n * n), source = lambda / (n + 1) ** 2;
  const at = (i, j) => (i >= 0 && i < n && j >= 0 && j < n ? u[i * n + j] : 0);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      result[i * n + j] = 4 * at(i, j) - at(i - 1, j) - at(i + 1, j) - at(i, j - 1) - at(i, j + 1) - source * Math.exp(at(i, j));
    }
  }
  return result;
}
