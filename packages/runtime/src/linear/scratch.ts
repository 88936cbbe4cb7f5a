// Making a typed array costs more than a small product, so small products share three.

const SIZE = 4096;
const kept: Partial<Record<'a' | 'b' | 'product', Float64Array>> = {};

/** At least `length` numbers, with any contents, until the next call for the same role. */
export const scratch = (role: keyof typeof kept, length: number): Float64Array =>
  length > SIZE ? new Float64Array(length) : (kept[role] ??= new Float64Array(SIZE));
