// Every message of the build. Each code has a section in docs/errors.md.

export interface Message {
  code: string;
  text: string;
}

const ESCAPES = 'wrap it in withRule, or pass stopGradient(value)';

const entry = <Args extends unknown[]>(code: string, text: (...args: Args) => string) => (...args: Args): Message => ({ code, text: text(...args) });

export const unsupportedSyntax = entry('unsupported-syntax', (what: string) =>
  `a derivative cannot pass through ${what}. Move it out of the differentiated code, ${ESCAPES}.`);

export const closedModule = entry('closed-module', (name: string, file: string) =>
  `this code uses ${name}, which is private to ${file}. Tag a function in that file /* @differentiable */, or add it to the plugin's follow option.`);

export const opaqueCall = entry('opaque-call', (name: string) =>
  `${name} is a built-in with no derivative, and is given a value that has one. Write the step out yourself, ${ESCAPES}.`);

export const lossyConversion = entry('lossy-conversion', (name: string) =>
  `${name} would drop the derivative of its argument. Copy the numbers directly, or pass stopGradient(value).`);

export const constantWritten = entry('constant-written', () =>
  'this writes to an object that went through stopGradient, whose other names would miss the change. Copy the object first.');

export const comparatorEffect = entry('comparator-effect', () =>
  'this comparator stores a value that has a derivative. Compute the sort keys first, and compare those.');

export const nestedOperator = entry('nested-operator', (name: string) =>
  `${name} comes from an operator whose result cannot be differentiated here. Call grad, jvp, vjp, jacobian, hvp, hessian or taylor on a function that is in view, or pass stopGradient(value).`);

export const badOption = entry('bad-option', (found: string) => `wrt is ${found}; it must be an argument index, or a list of different ones.`);

export const misplacedTag = entry('misplaced-tag', (tag: string, place: string) => `@${tag} must stand directly before ${place}. Move it there, or remove it.`);

export const badSnapshots = entry('bad-option', () => 'this is not a count of snapshots. Write @checkpoint snapshots=N, with a whole number of at least 1, or @checkpoint alone.');

export const badOrder = entry('bad-option', () => 'this is not an order. Write @differentiable order=N, with a whole number of at least 1, or @differentiable alone.');

export const badFixedPoint = entry('bad-option', () =>
  'name the variables that converge, as in @fixedpoint x, y. After them may come tolerance=T and maxIterations=N, for the derivative.');

export const dependentIterations = entry('dependent-iterations', (name: string) =>
  `this loop is tagged @independent, but each iteration uses ${name} from the one before. Use @checkpoint instead.`);

export const notCheckpointed = entry('not-checkpointed', (tag: string, name: string) =>
  `@${tag} has no effect here: the derivative of ${name} is only found at run time, and cannot be run twice. Call a function whose source is in view, or move the call out of the loop.`);

export const misspeltTag = entry('misspelt-tag', (found: string, tag: string) => `@${found} is not a tag. Did you mean @${tag}?`);
