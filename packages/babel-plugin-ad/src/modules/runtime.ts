// The runtime's functions that the compiler knows.

/** Each makes one or two of the functions in the runtime's `Kernels`. A `recording` may be swept back many times, and at any later time. */
export type Mode = 'tangent' | 'gradient' | 'recording' | 'lanes' | 'curvature' | 'trace' | 'watch';

export interface Operator {
  /** What a call of it needs compiled. */
  modes: Mode[];
  /** The function's result must be a number. */
  scalar?: boolean;
  /** Its option beside `wrt`. */
  option?: string;
  /** It calls the function itself. */
  callsPrimal?: boolean;
  /** It gives no value of the function. */
  dropsValue?: boolean;
  /** Without `wrt`, every argument is an input. */
  takesAll?: boolean;
  /** It takes a starting point and options, and is no function of a function. */
  solves?: boolean;
  /** It needs to know how a number that goes through `stopGradient` depends on the inputs. */
  followsStops?: boolean;
  /** Differentiated code may call it. */
  nests?: boolean;
  /** The run can give companions to the function that it returns. */
  derives?: boolean;
}

/** Those that take a function, and need derivatives of it. */
export const OPERATORS = new Map<string, Operator>(Object.entries({
  grad: { modes: ['gradient'], scalar: true, dropsValue: true, nests: true, derives: true },
  valueAndGrad: { modes: ['gradient'], scalar: true, nests: true, derives: true },
  gradInto: { modes: ['gradient'], scalar: true, nests: true },
  jvp: { modes: ['tangent'], nests: true, derives: true },
  vjp: { modes: ['recording'], nests: true },
  jacobian: { modes: ['tangent', 'recording', 'lanes'], option: 'mode', dropsValue: true, nests: true, derives: true },
  hvp: { modes: ['curvature'], scalar: true, dropsValue: true, nests: true, derives: true },
  hessian: { modes: ['curvature', 'trace'], scalar: true, dropsValue: true, nests: true, derives: true },
  sparseJacobian: { modes: ['trace', 'tangent', 'recording', 'lanes'], dropsValue: true },
  sparseHessian: { modes: ['curvature', 'trace'], scalar: true, dropsValue: true },
  taylor: { modes: ['trace'], option: 'order', nests: true, derives: true },
  odeTaylor: { modes: ['trace'], option: 'order', dropsValue: true, nests: true, derives: true },
  checkGrad: { modes: ['tangent', 'recording', 'watch'], callsPrimal: true },
  roundingError: { modes: ['watch'], scalar: true, takesAll: true },
  enclose: { modes: ['watch'], scalar: true, followsStops: true },
  findRoot: { modes: ['trace'], solves: true, nests: true },
  argmin: { modes: ['gradient'], scalar: true, solves: true, nests: true },
} satisfies Record<string, Operator>));

/** The source in the prelude that stands for each function, in differentiated code. */
export const RUNTIME_SOURCES = new Map([
  ...[...OPERATORS].flatMap(([name, { nests }]) => (nests ? name : [])).concat('fixedPoint').map((name): [string, string] => [name, `operators.${name}`]),
  ...['dot', 'matvec', 'matmul', 'solve'].map((name): [string, string] => [name, `linear.${name}`]),
]);

export const RUNTIME_FUNCTIONS = new Set([...OPERATORS.keys(), ...RUNTIME_SOURCES.keys(), 'stopGradient', 'withRule']);
