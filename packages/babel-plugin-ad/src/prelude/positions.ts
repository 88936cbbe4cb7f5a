/** A position as the array methods read one: from the end if negative, and within the list. */
export function position(given: Value, length: number, missing: number): number {
  if (given === undefined) return missing;
  const index = $integer(given);
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

/** Whether `element`, which was read at `index`, is more than a hole. */
export const isPresent = (list: List, index: number, element: Value): boolean => element !== undefined || index in list;
