// The box that the caller gives, and bounds in the shape of its corners.
import { namesOf, unpacked, type Wrt } from '../operators/inputs.ts';
import { isContainer, layoutOf, pathTo } from '../shapes/layout.ts';
import { Shape } from '../shapes/shape.ts';
import { matchTwins } from '../shapes/twins.ts';
import { describe, isFloats, isTyped } from '../values.ts';
import { badBox } from './errors.ts';
import { holds, type Interval } from './interval.ts';

export interface Box {
  /** An interval for each number, depth first. */
  sides: Interval[];
  /** New `wrt` arguments at a point inside, and their numbers. */
  inputs: unknown[];
  centre: Float64Array;
}

function cornerOf(wrt: Wrt, corner: unknown, name: string, site: string): unknown[] {
  const values = unpacked(wrt, corner), names = namesOf(wrt, name);
  if (typeof wrt !== 'number' && values.length !== wrt.length) badBox(site, `${name} is ${describe(corner)}. Pass a list with one item for each of the ${wrt.length} wrt arguments`);
  return Array.from(values, (value, i) =>
    (typeof value === 'number' || isContainer(value) ? value : badBox(site, `${names(i)} is ${describe(value)}. Pass a number, or an array or object of numbers`)));
}

/** The way to number `index` of a shape, as code. */
function pathOf(shape: Shape, index: number, names: (key: number) => string): string {
  const marked = layoutOf(shape.make(new Float64Array(shape.size).fill(1, index, index + 1), false)[0] as unknown as unknown[], new Map());
  for (const part of marked) {
    const { source, keys, values } = part, at = isTyped(source) ? source.indexOf(1) : source instanceof Set ? -1 : values.indexOf(1);
    if (at >= 0) return pathTo(part, keys[at] ?? at, names);
  }
  return names(0);
}

/** The corners must share objects alike, and agree on the numbers that can have no derivative. */
function checkAlike(wrt: Wrt, shape: Shape, lower: unknown[], upper: unknown[], site: string): void {
  const other = layoutOf(upper, new Map()), twins = matchTwins(shape.layout, upper, site, namesOf(wrt, 'upper'));
  matchTwins(other, lower, site, namesOf(wrt, 'lower'));
  if (other.length !== shape.layout.length || new Set(twins).size !== twins.length) badBox(site, 'one object appears twice in lower or in upper, but not in both. Give each place its own copy');
  for (const { source, index, parent, key } of shape.layout) {
    if (!(source instanceof Set || (isTyped(source) && !isFloats(source)))) continue;
    const highs = [...twins[index] as unknown as Iterable<unknown>];
    if ([...source].some((low, i) => typeof low !== 'object' && low !== highs[i])) {
      badBox(site, `${pathTo(parent!, key, namesOf(wrt, 'lower'))} differs from its upper bound, but the numbers in ${describe(source)} are constants. Use an array or a Float64Array`);
    }
  }
}

const middleOf = ({ low, high }: Interval): number => (low === high ? low : Math.min(Math.max(high - low < Infinity ? low + (high - low) / 2 : 0, low), high));

export function boxOf(wrt: Wrt, lowerCorner: unknown, upperCorner: unknown, site: string): Box {
  const lower = cornerOf(wrt, lowerCorner, 'lower', site), upper = cornerOf(wrt, upperCorner, 'upper', site), shape = new Shape(layoutOf(lower, new Map()), site);
  checkAlike(wrt, shape, lower, upper, site);
  const highs = shape.flatten(upper, namesOf(wrt, 'upper')), names = namesOf(wrt, 'lower');
  const sides = Array.from(shape.numbers(), (low, i): Interval => {
    const high = highs[i];
    if (!(low <= high)) badBox(site, `${pathOf(shape, i, names)} is ${low} and its upper bound is ${high}. Each lower bound must be at most its upper bound, and neither may be NaN`);
    return { low: Math.min(low, high), high: Math.max(low, high), isOpen: low < high };
  });
  const boxAt = (numbers: number[]): Box => {
    const inputs = shape.make(numbers, false)[0] as unknown as unknown[];
    return { sides, inputs, centre: shape.flatten(inputs, names) };
  };
  // A Float32Array may round the middle to outside the box, but it can hold its own numbers.
  const box = boxAt(sides.map(middleOf));
  return sides.every((side, i) => holds(side, box.centre[i])) ? box : boxAt(sides.map(({ low }) => low));
}

/** The `wrt` arguments' shape, holding `bounds`. Where an array rounds them, they only move in `direction`, which is 1 or -1. */
export function shaped(shape: Shape, bounds: number[], direction: number): unknown {
  const moved = bounds.slice();
  for (let margin = 2 ** -24; ; margin *= 2) {
    const values = shape.make(moved)[0], stored = shape.isRounded ? shape.flatten(values as unknown as unknown[], String) : bounds;
    const inward = [...bounds.keys()].filter((i) => direction * stored[i] < direction * bounds[i]);
    if (!inward.length) return values;
    for (const i of inward) moved[i] = margin < 1 ? bounds[i] + direction * margin * (Math.abs(bounds[i]) + 2 ** -125) : direction * Infinity;
  }
}
