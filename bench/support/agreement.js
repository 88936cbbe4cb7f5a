// A time counts only if the gradient behind it is right.

/** The numbers in a value, depth first. */
export const numbersIn = (value) => (typeof value === 'number' ? [value] : Object.values(value).flatMap(numbersIn));

/** Throws unless each number is within `tolerance` of its counterpart: relative above 1, absolute below. */
export function assertAgree(what, found, expected, tolerance) {
  const a = numbersIn(found), b = numbersIn(expected);
  if (a.length !== b.length) throw new Error(`${what} has ${a.length} numbers, not ${b.length}`);
  const at = a.findIndex((value, i) => !(Math.abs(value - b[i]) <= tolerance * Math.max(1, Math.abs(b[i]))));
  if (at >= 0) throw new Error(`${what} has ${a[at]} at position ${at}, not ${b[at]}`);
}

/** A copy of `value` with the same types, where `change(number, position)` gives each number. */
export function mapNumbers(value, change) {
  let position = 0;
  const copy = (part) => {
    if (typeof part === 'number') return change(part, position++);
    if (Array.isArray(part) || ArrayBuffer.isView(part)) return part.map(copy);
    const result = Object.create(Object.getPrototypeOf(part));
    for (const [key, field] of Object.entries(part)) result[key] = copy(field);
    return result;
  };
  return copy(value);
}

const STEP = 1e-5;

/** Throws unless `gradient` predicts the central differences of `f` along three dense directions. */
export function assertMatchesDifferences(what, gradient, f, [x, ...rest]) {
  const numbers = numbersIn(gradient);
  // A slope may be near zero by chance, while the noise in a difference grows with the problem.
  const size = Math.max(1, Math.sqrt(numbers.reduce((sum, value) => sum + value * value, 0)));
  for (const frequency of [1, 2.3, 5.9]) {
    const direction = (i) => Math.sin(frequency * (i + 1));
    const along = (distance) => f(mapNumbers(x, (value, i) => value + distance * direction(i)), ...rest);
    const predicted = numbers.reduce((sum, value, i) => sum + value * direction(i), 0);
    const measured = (along(STEP) - along(-STEP)) / (2 * STEP);
    if (!(Math.abs(predicted - measured) / size <= 1e-5)) throw new Error(`${what} gives a slope of ${predicted}, but differences give ${measured}`);
  }
}
