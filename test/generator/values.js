// Walks over arguments and gradients, which may share objects and have cycles.

export const isObject = (value) => typeof value === 'object' && value !== null;

/** Every object under `root`, itself included, depth first and once each. */
export function objectsUnder(root, found = new Set()) {
  if (isObject(root) && !found.has(root)) {
    found.add(root);
    for (const child of Object.values(root)) objectsUnder(child, found);
  }
  return found;
}

const slots = (objects) =>
  objects.flatMap((holder) => Object.keys(holder).filter((key) => typeof holder[key] === 'number').map((key) => [holder, key]));

const differentiableSlots = (root) => slots([...objectsUnder(root)].filter((each) => !(each instanceof Int32Array)));

export const numbersIn = (root) => differentiableSlots(root).map(([holder, key]) => holder[key]);

/** Replaces the differentiable numbers under `root` with `edit(number, position)`. */
export function rewrite(root, edit) {
  differentiableSlots(root).forEach(([holder, key], i) => { holder[key] = edit(holder[key], i); });
  return root;
}

/** Overwrites every number under `root`, as a caller who reuses its buffers would. */
export function scribble(root) {
  for (const [holder, key] of slots([...objectsUnder(root)])) holder[key] = 77;
}

const exactly = (number) => (Object.is(number, -0) ? '-0' : `${number}`);

/** Text that is equal for equal values, types and sharing, even between two copies of a module. */
export function describe(root, showNumber = exactly) {
  const seen = new Map();
  const show = (value, holder) => {
    if (typeof value === 'number') return showNumber(value, holder);
    if (typeof value === 'function') return `function ${value.name}`;
    if (!isObject(value)) return `${JSON.stringify(value)}`;
    if (seen.has(value)) return `#${seen.get(value)}`;
    seen.set(value, seen.size);
    const isList = Array.isArray(value) || ArrayBuffer.isView(value);
    const entries = Object.entries(value).map(([key, child], i) => `${isList && key === `${i}` ? '' : `${key}: `}${show(child, value)}`);
    return `${value.constructor?.name}${isList ? `(${value.length})` : ''} {${entries.join(', ')}}`;
  };
  return show(root);
}

export const wrtOf = (args, wrt) => [wrt].flat().map((index) => args[index]);

/** `args`, with `edit` applied to the numbers under those that `wrt` selects. */
export function moved(args, wrt, edit) {
  const active = rewrite(wrtOf(args, wrt), edit);
  [wrt].flat().forEach((index, i) => { args[index] = active[i]; });
  return args;
}
