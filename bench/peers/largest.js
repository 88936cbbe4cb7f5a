/** The shift for log-sum-exp, for peers that have no maximum over an array. */
export function largest(x) {
  let top = -Infinity;
  for (let i = 0; i < x.length; i++) if (x[i] > top) top = x[i];
  return top;
}
