// Every error that the runtime throws. Each has a section in docs/errors.md, under its code.
// One function an error, so that a bundle holds only the messages that it can reach.
import { describe } from './values.ts';

export const refusal = (code: string, site: string, message: string): Error => Object.assign(new Error(`${site}: ${message} [${code}]`), { code });

export function refuse(code: string, site: string, message: string): never {
  throw refusal(code, site, message);
}

export const notCompiled = (operator: string, f: unknown): never =>
  refuse('not-compiled', operator, typeof f !== 'function' ? `expected a function, not ${describe(f)}.` : `${f.name || 'this function'} has no compiled derivative.
Tag it /* @differentiable */. If an operator made it, tag the function that it came from /* @differentiable order=2 */.
Check that the plugin is in the build:

  // vite.config.js or rollup.config.js
  import ad from 'vite-plugin-ad';
  export default { plugins: [ad()] };

  // or babel.config.json
  { "plugins": ["babel-plugin-ad"] }
`);

export const unknownFormat = (site: string, format: unknown): never =>
  refuse('unknown-format', site, `this derivative was compiled to format ${format}, which this runtime cannot run. Upgrade autodiff-runtime.`);

export const badOption = (site: string, option: string, value: unknown, expected: string): never =>
  refuse('bad-option', site, `${option} is ${JSON.stringify(value)}; it must be ${expected}.`);

export const badArgument = (site: string, index: number, args: unknown[]): never =>
  refuse('bad-argument', site, `wrt names argument ${index}, which is ${index < args.length ? describe(args[index]) : 'missing'}. Pass a number, or an array or object of numbers.`);

export const wrongShape = (site: string, path: string, found: unknown, expected: string): never =>
  refuse('wrong-shape', site, `${path} has the wrong shape: expected ${expected}, found ${describe(found)}.`);

export const notScalar = (site: string, value: unknown): never =>
  refuse('not-scalar', site, `a gradient needs a number, but the result is ${describe(value)}. Use jacobian or vjp.`);

export const notNumber = (site: string, value: unknown): never =>
  refuse('not-a-number', site, `a derivative cannot pass through ${describe(value)} used as a number. Keep it a number, or use stopGradient.`);

export const hiddenAccessor = (site: string, key: PropertyKey): never =>
  refuse('hidden-accessor', site, `a derivative reaches the accessor ${String(key)}, whose source is not in view. Import its class here, or use a plain field.`);

export const sharedWrite = (site: string): never =>
  refuse('shared-write', site, 'the same object is written here and reached both through a wrt argument and another way. Pass a copy, or put both arguments in wrt.');

export const mixedViews = (site: string): never =>
  refuse('mixed-views', site, 'a derivative cannot follow these bytes from one view to another. Use subarray, on one element type.');

export const opaqueCall = (site: string, name: string, exposed: boolean): never =>
  refuse('opaque-call', site, exposed
    ? `${name} has no derivative, and could read or change values with derivatives that were stored in an argument or an outer variable. `
      + 'Tag it /* @differentiable */, or store those values in a local copy.'
    : `${name} has no derivative, and is given a value that has one. Tag it /* @differentiable */ if its source is yours; otherwise wrap it in withRule, or pass stopGradient(value). `
      + 'If an operator made it, tag the function that it came from with order=2.');

export const unknownMethod = (site: string, name: string): Error =>
  refusal('unknown-method', site, `${name} is none of the functions whose source is in view here, and a derivative passes through it. `
    + 'If it is yours, define it outside the function and import it in this module; otherwise wrap it in withRule, or pass stopGradient(value).');

export const thrownThrough = (site: string, name: string, cause: unknown): never =>
  refuse('thrown-through', site, `${name} is linked at run time and threw (${cause}), so a catch cannot resume the derivative. Catch inside it, or call it by name.`);

export const hiddenCollection = (site: string, value: unknown): never =>
  refuse('hidden-collection', site, `a derivative cannot follow the iteration of this ${describe(value)}. Pass an array, or take each entry apart where the loop names it, as in [key, value].`);

export const wholeBuffer = (site: string): never =>
  refuse('whole-buffer', site, 'the build took this argument for a length or a list, but it is a buffer. Give an offset too, as in new Float64Array(buffer, 0).');

export const badRule = (site: string, problem: string): never => refuse('bad-rule', site, `${problem}.`);

export const tapeLimit = (bytes: number): never =>
  refuse('tape-limit', 'autodiff', `the tape has reached ${Math.round(bytes / 2 ** 20)} MiB. Put /* @checkpoint */ before the long loop, or raise the limit with setTapeLimit.`);

export const lostInReplay = (site: string): never =>
  refuse('lost-in-replay', site, 'a checkpointed loop cannot run again here: it carries a view, an iterator or a Map key of its own making from one iteration to the next, '
    + 'or writes to an object that has since been frozen. Avoid that, or remove the tag.');

export const sizeAsInput = (site: string, key: string): never =>
  refuse('size-as-input', site, `this object is used as a list, so its ${key} is taken for a constant, but here it is a field with a derivative. `
    + 'Rename the field, or handle lists in another function.');

export const notRepeatable = (site: string): never =>
  refuse('not-repeatable', site, "the forward mode calls the function several times, and it gave two different values. Pass { mode: 'reverse' }.");

export const replacedEntry = (site: string, name: string): never =>
  refuse('replaced-function', site, `${name} is no longer the function that its object was written with. Tag the new one /* @differentiable */ and pass it as an argument.`);
