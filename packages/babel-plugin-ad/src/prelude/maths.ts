// Functions of Math on a spread list. Each takes its value from the real one.

/** Tied elements share equally, and a NaN shows. */
function extreme(list: List, f: Callback): number {
  const value = $spreadMath(f, list);
  let sum = 0, ties = 0;
  for (let i = 0, n = $count(list); i < n; i++) {
    const element = list[i];
    if (+element === value || value !== value) {
      sum += element * (value === value ? 1 : NaN);
      ties++;
    }
  }
  return $withValue(value, sum / ties);
}

export const max = (...list: List): number => extreme(list, Math.max);
export const min = (...list: List): number => extreme(list, Math.min);

export function hypot(...list: List): number {
  // The slope of a term is its element over the square of the scale, which must not underflow.
  const value = $spreadMath(Math.hypot, list), scale = value > 4 && value < Infinity ? 2 * Math.sqrt(value) : value;
  let sum = 0;
  for (let i = 0, n = value === 0 ? 0 : $count(list); i < n; i++) sum += (list[i] / scale) ** 2;
  return $withValue(value, scale * Math.sqrt(sum));
}
