// The result of a check, and its wording.
import type { Blame, Cause } from './blame.ts';
import type { Finding } from './examine.ts';
import type { Line } from './line.ts';
import type { Subject } from './subject.ts';

/** What `checkGrad` found. */
export interface GradientCheck {
  /** False if the derivatives are shown to be wrong, or do not exist at this point. */
  ok: boolean;
  /** What was found, and for a failure the cause and the remedy. */
  message: string;
  /** The kind of failure. */
  cause?: Cause;
  /** The input that fails, such as `argument 0.w[3]`. */
  input?: string;
  /** The `file:line` of the cause, where that is known. */
  site?: string;
  /** The slope by the reverse mode: by `input`, or else along a random direction. Several results are summed with random weights. */
  adjoint: number;
  /** The same slope by the forward mode. */
  tangent: number;
  /** The same slope by differences, or NaN if they give none. */
  difference: number;
  /** An estimate of the error in `difference`. */
  uncertainty: number;
  /** How many inputs differences could not test: indices and counts, and those whose effect is lost in rounding. */
  unchecked: number;
}

export type Figures = Pick<GradientCheck, 'adjoint' | 'tangent' | 'difference' | 'uncertainty'>;

export const NO_FIGURES: Figures = { adjoint: NaN, tangent: NaN, difference: NaN, uncertainty: NaN };

const show = (number: number, digits = 8): string => String(+number.toPrecision(digits));

/** Along one input, the figures are its partial derivative. */
const unitOf = ({ inputs, direction }: Line): number => (inputs.length === 1 ? direction[inputs[0]] : 1);

/** `claim` is what the finding's gap is measured from, less the adjoint. */
export function figuresOf(line: Line, { estimate }: Finding, claim = 0): Figures {
  const unit = unitOf(line), { gap = NaN, uncertainty = NaN } = estimate ?? {};
  return { adjoint: line.adjoint / unit + 0, tangent: line.tangent / unit + 0, difference: (line.adjoint + claim + gap) / unit + 0, uncertainty: Math.abs(uncertainty / unit) };
}

export function failure(subject: Subject, summary: string, { cause, site, text }: Blame, figures = NO_FIGURES, input?: string): GradientCheck {
  const { kernels } = subject, hint = kernels.watch || 'rule' in kernels || cause === 'not-repeatable' ? ''
    : 'To have the line named, tag the function /* @differentiable order=2 */, or name it where checkGrad is called.';
  const lines = [`checkGrad of ${kernels.site}: ${summary}`, site ? `${site}: ${text}` : text.replace(/^./, (first) => first.toUpperCase()), hint];
  return { ok: false, message: lines.filter(Boolean).join('\n'), cause, input, site, ...figures, unchecked: 0 };
}

export function describeFault(line: Line, { fault, estimate }: Finding, figures: Figures, input: string, modesDiffer: boolean): string {
  const { subject } = line.sum, { adjoint, tangent, difference, uncertainty } = figures, side = estimate?.side ?? 0;
  const where = line.inputs.length === 1 ? `by ${input} (at ${subject.x[line.inputs[0]]})` : `along ${line.inputs.length} inputs together, ${input} above all,`;
  const what = `the derivative${subject.y.length > 1 ? ' of a random sum of the results' : ''} ${where}`, way = side * unitOf(line) > 0 ? 'above' : 'below';
  if (fault === 'jump') return `${what} does not exist: the value jumps by ${show(line.at(side * estimate!.step).change)} just ${way} this point.`;
  const modes = modesDiffer ? `${show(adjoint)} in reverse mode and ${show(tangent)} in forward mode` : `${show(adjoint)} in both modes`;
  if (difference !== difference) return `${what} is ${modes}.`;
  const measured = Math.abs(difference) > uncertainty ? difference : 0;
  return `${what} is ${modes}, ${modesDiffer ? 'and' : 'but'} differences${side ? ` from ${way}` : ''} give ${show(measured)} ± ${show(uncertainty, 1)}.`;
}

/** `accuracy` is the worst relative agreement among the inputs that differences could test. */
export function success(subject: Subject, figures: Figures, accuracy: number | undefined, held: number[], unresolved: number[]): GradientCheck {
  const listOf = (inputs: number[]): string => inputs.slice(0, 3).map((i) => subject.pathOf(i)).join(', ') + (inputs.length > 3 ? ` and ${inputs.length - 3} more` : '');
  const agreed = accuracy === undefined ? 'nothing was found wrong, but differences confirm nothing.'
    : `reverse mode, forward mode and differences agree${accuracy ? ` to ${accuracy.toExponential(0)}` : ''}.`;
  const lines = [
    `checkGrad of ${subject.kernels.site}: ${agreed}`,
    held.length && `Not moved, as indices, counts or infinities: ${listOf(held)}.`,
    unresolved.length && `Rounding or roughness hides the slope from differences for ${listOf(unresolved)}.`,
  ];
  return { ok: true, message: lines.filter(Boolean).join('\n'), ...figures, unchecked: held.length + unresolved.length };
}
