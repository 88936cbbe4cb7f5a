/** The families of syntax that a run can be limited to, each with the families it builds on. */
export const FEATURES = {
  math: [], // every Math function, powers, remainders and bit operations
  effects: [], // assignments and commas inside expressions
  logic: [], // ?:, &&, ||, ??, logical assignment, optional chaining
  names: [], // shadowing, var, and names that the compiler might want
  control: [], // branches, loops, labels and switch
  sums: [],
  exceptions: [],
  payloads: ['exceptions'], // thrown values that carry a derivative
  arrays: [],
  typed: ['arrays'],
  nested: ['arrays'],
  growth: ['arrays'],
  methods: ['arrays'],
  objects: ['arrays'],
  aliasing: ['arrays'],
  destructuring: ['arrays'],
  collections: ['arrays'],
  classes: ['objects'],
  state: [], // scratch space in module variables
  logs: [], // a seeded counter and a log of strings
  helpers: [],
  recursion: [],
  closures: [],
  linked: [], // tagged functions as arguments
  tags: [], // @checkpoint, @independent and @preaccumulate
};

export function withPrerequisites(names) {
  const all = new Set(names);
  for (const name of all) {
    if (!Object.hasOwn(FEATURES, name)) throw new Error(`Unknown feature "${name}". Choose from ${Object.keys(FEATURES).join(', ')}.`);
    for (const needed of FEATURES[name]) all.add(needed);
  }
  return all;
}

export const allFeaturesExcept = (names) =>
  Object.keys(FEATURES).filter((feature) => !names.some((name) => withPrerequisites([feature]).has(name)));
