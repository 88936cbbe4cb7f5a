// The numbers of a layout in one order, for the rows and columns of a matrix.
import { type Holder, isFloats, isTyped, type Typed } from '../values.ts';
import { holdsNumber, type Layout, type Part } from './layout.ts';
import { cellOf, type Twins } from './twins.ts';

/** A shadow and a key in it. The shadow is missing where the number is constant. */
export type Cell = [Holder | undefined, PropertyKey];

/** The shadow cell of each number, depth first. */
export function cellsOf(layout: Layout, shadows: Twins): Cell[] {
  const cells: Cell[] = [], seen = new Set<Part>(), stack: [Part, number][] = [[layout[0], 0]];
  while (stack.length) {
    const place = stack.at(-1)!, [part, i] = place, shadow = shadows[part.index];
    if (i === part.keys.length) {
      stack.pop();
      const { source } = part;
      if (isTyped(source)) for (let k = 0; k < source.length; k++) cells.push([isFloats(source as Typed) ? shadow : undefined, k]);
      continue;
    }
    place[1]++;
    const child = part.children[i];
    if (holdsNumber(part, i)) cells.push(cellOf(part, shadow, i));
    else if (child && !seen.has(child)) {
      seen.add(child);
      stack.push([child, 0]);
    }
  }
  return cells;
}

export function addToCell([holder, key]: Cell, number: number): void {
  if (typeof holder?.[key] === 'number') holder[key] += number;
}
