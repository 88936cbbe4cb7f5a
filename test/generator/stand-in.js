// A loader for testing the judge without the compiler. Its operators take differences at the program's own point,
// and give 0 for a partial that differences cannot tell, so they suit most generated programs but not all.
import { curvature, slope } from './reference.js';
import { moved, numbersIn, objectsUnder, rewrite, wrtOf } from './values.js';

export const plain = (source) => new Function(`'use strict';\n${source.replace(/^export /gm, '')}\nreturn { f, at, state };`)();

function operators({ f, at, quietly }, wrt, partials) {
  const listed = (value) => (Array.isArray(wrt) ? value : [value]), packed = (list) => (Array.isArray(wrt) ? list : list[0]);
  const fill = (list, cotangent, numbers = partials) => {
    for (const each of objectsUnder(list)) if (each instanceof Int32Array) each.fill(0);
    return packed(rewrite(list, (_, i) => cotangent * numbers[i]));
  };
  const gradient = (cotangent) => fill(wrtOf(at(), wrt), cotangent);
  const dot = (direction, numbers) => numbersIn(listed(direction)).reduce((sum, each, i) => sum + each * numbers[i], 0);
  const bend = (v) => curvature((step) => quietly(...moved(at(), wrt, (number, i) => number + step * v[i]))) ?? 0;
  return {
    jvp: (direction, ...args) => [f(...args), dot(direction, partials)],
    taylor: (direction, ...args) => [f(...args), dot(direction, partials), bend(numbersIn(listed(direction))) / 2],
    // Only the part of the product along the direction is judged.
    hvp(direction, ...args) {
      const v = numbersIn(listed(direction));
      return (f(...args), fill(wrtOf(at(), wrt), bend(v) / dot(direction, v), v));
    },
    valueAndGrad: (...args) => [f(...args), gradient(1)],
    gradInto: (out, ...args) => (fill(listed(out), 1), f(...args)),
    vjp: (...args) => [f(...args), gradient],
  };
}

export function compiled(source, requests) {
  // Differences run on a second copy, which leaves the state of the first alone.
  const module = plain(source), spare = plain(source), { wrt } = requests.jvp;
  const partials = numbersIn(wrtOf(spare.at(), wrt)).map((_, k) =>
    slope((step) => spare.f(...moved(spare.at(), wrt, (number, i) => (i === k ? number + step : number)))) ?? 0);
  return { ...module, link: (name) => operators({ f: module.f, at: spare.at, quietly: spare.f }, requests[name].wrt, partials)[name] };
}
