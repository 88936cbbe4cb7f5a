// A fault is { kind, cause, setting, where, detail }. Two faults of one kind and cause are taken for the same bug.

export const KINDS = {
  refusal: 'the compiler or the runtime refused a program that it should differentiate',
  crash: 'the compiler threw, or the process died',
  load: 'the compiled module does not load',
  throw: 'compiled code threw',
  hang: 'compiling or calling took too long',
  value: 'the value is not that of the untransformed function',
  effects: 'the effects are not those of one call of the untransformed function',
  shape: 'a derivative has the wrong type or sharing',
  tangent: 'the tangent disagrees with differences',
  adjoint: 'the gradient disagrees with differences',
  mismatch: 'two derivatives disagree with each other',
};

export class Fault extends Error {
  constructor(kind, detail, reason = '') {
    super(detail);
    this.facts = { kind, cause: reason, detail };
  }
}

const STACK_FRAMES = 5;

/** Node's and Babel's own codes are in capitals, and the catalogue's are not. */
function refusalCode(error) {
  const code = error?.diagnostics?.[0]?.code ?? error?.code;
  if (typeof code === 'string' && /^[a-z]+(-[a-z]+)*$/.test(code)) return code;
  return /\.js:\d+.* \[([a-z]+(?:-[a-z]+)*)\]/.exec(error?.message)?.[1];
}

/** What was thrown, as a fault: a refusal if it has a code from the catalogue, and otherwise one of `kind`. */
export function asFault(error, kind) {
  if (error instanceof Fault) return error;
  const message = String(error?.message ?? error), code = refusalCode(error);
  if (code) return new Fault('refusal', message, code);
  const frames = String(error?.stack).split('\n').filter((line) => /^\s+at /.test(line)).slice(0, STACK_FRAMES);
  // Paths and numbered names change from program to program, and as one shrinks.
  const cause = message.split('\n')[0].replace(/\S*main\.js:?\s*/g, '').replace(/[\w$]*\d[\w$]*/g, '_').slice(0, 80);
  return new Fault(kind, [`${error?.name ?? 'Thrown'}: ${message}`, ...frames].join('\n'), cause);
}

export const signature = ({ kind, cause }) => (cause ? `${kind} (${cause})` : kind);
