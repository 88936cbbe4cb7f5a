// A loader for testing the judge without the compiler. Its operators take differences at the program's own point,
// and give 0 for a partial that differences cannot tell, so they suit most generated programs but not all.
import { slope } from './reference.js';
import { moved, numbersIn, objectsUnder, rewrite, wrtOf } from './values.js';

export const plain = (source) => new Function(`'use strict';\n${source.replace(/^export /gm, '')}\nreturn { f, at, state };`)();

function operators({ f, at }, wrt, partials) {
  const listed = (value) => (Array.isArray(wrt) ? value : [value]), packed = (list) => (Array.isArray(wrt) ? list : list[0]);
  const fill = (list, cotangent) => {
    for (const each of objectsUnder(list)) if (each instanceof Int32Array) each.fill(0);
    return packed(rewrite(list, (_, i) => cotangent * partials[i]));
  };
  const gradient = (cotangent) => fill(wrtOf(at(), wrt), cotangent);
  return {
    jvp: (direction, ...args) => [f(...args), numbersIn(listed(direction)).reduce((sum, each, i) => sum + each * partials[i], 0)],
    valueAndGrad: (...args) => [f(...args), gradient(1)],
    gradInto: (out, ...args) => (fill(listed(out), 1), f(...args)),
    vjp: (...args) => [f(...args), gradient],
  };
}

export function compiled(source, requests) {
  // Differences run on a second copy, which leaves the state of the first alone.
  const module = plain(source), spare = plain(source), wrt = requests.jvp;
  const partials = numbersIn(wrtOf(spare.at(), wrt)).map((_, k) =>
    slope((step) => spare.f(...moved(spare.at(), wrt, (number, i) => (i === k ? number + step : number)))) ?? 0);
  return { ...module, link: (name) => operators({ f: module.f, at: spare.at }, requests[name], partials)[name] };
}
