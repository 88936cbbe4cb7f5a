/** The runtime's functions that take a function and give a derivative of it. */
export const OPERATORS = new Set(['grad', 'valueAndGrad', 'gradInto', 'jvp', 'vjp', 'jacobian']);
