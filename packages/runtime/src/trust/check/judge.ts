// Judges the three slopes along one line, and narrows a failure down to one input.
import { BLOCK, INPUT } from '../../trace/operations.ts';
import { times } from '../../values.ts';
import { UNIT } from '../roundoff.ts';
import { blame, blameModes, blameSingular } from './blame.ts';
import { gapAt } from './differences.ts';
import { examine, type Finding } from './examine.ts';
import { Line } from './line.ts';
import { describeFault, failure, figuresOf, type GradientCheck } from './report.ts';

export interface Verdict {
  line: Line;
  /** What differences say of the adjoint. */
  finding: Finding;
  /** Set when the modes disagree, to what they say of the tangent. */
  ofTangent?: Finding;
}

export const fails = ({ finding, ofTangent }: Verdict): boolean => !!(finding.fault ?? ofTangent);

/** How far rounding can part the two modes: the slope that the line would have if nothing cancelled. Infinity without a trace. */
function modeNoise({ sum: { subject: { traced }, weights }, direction }: Line): number {
  if (!traced || traced.trace.blocks.length) return Infinity;
  const { trace: { links, numbers, size }, inputs, outputs } = traced, sizes = new Float64Array(size);
  inputs.nodes.forEach((node, i) => { if (node && direction[i]) sizes[node] = Math.abs(direction[i]); });
  for (let node = 1, at = 3; node < size; node++, at += 3) {
    if (links[at] > INPUT && links[at] !== BLOCK) sizes[node] = times(sizes[links[at + 1]], Math.abs(numbers[at + 1])) + times(sizes[links[at + 2]], Math.abs(numbers[at + 2]));
  }
  return (1024 + size) * UNIT * outputs.nodes.reduce((total, node, j) => total + times(Math.abs(weights[j]), sizes[node]), 0) + 1e-300;
}

export function judge(line: Line): Verdict {
  const finding = examine(line), split = line.tangent - line.adjoint;
  if (Math.abs(split) <= line.tolerance) return { line, finding };
  if (!Number.isFinite(split)) return { line, finding, ofTangent: { steps: [] } };
  const ofTangent = examine(line, split), isBeyondRounding = Math.abs(split) > modeNoise(line) + 100 * line.tolerance;
  const differ = isBeyondRounding || (finding.fault ? !ofTangent.fault || Math.abs(split) > Math.abs(finding.estimate!.gap) / 8 : !!ofTangent.fault);
  return { line, finding, ofTangent: differ ? ofTangent : undefined };
}

/** Halves the inputs, keeping the half with more of the error, until one is left. */
function culpritOf({ line, finding: { estimate }, ofTangent }: Verdict): number {
  const errorOf = (part: Line): number => (ofTangent ? part.tangent - part.adjoint : gapAt(part, estimate!.side, estimate!.rung));
  let { inputs } = line, total = errorOf(line);
  while (inputs.length > 1) {
    const half = inputs.slice(0, inputs.length >> 1), error = errorOf(new Line(line.sum, half, line.reach));
    if (!Number.isFinite(error) || Math.abs(error) >= Math.abs(total - error)) [inputs, total] = [half, error];
    else [inputs, total] = [inputs.slice(half.length), total - error];
  }
  return inputs[0];
}

export function explain(whole: Verdict): GradientCheck {
  const { sum, inputs, reach } = whole.line, culprit = culpritOf(whole), input = sum.subject.pathOf(culprit);
  const alone = inputs.length > 1 ? judge(new Line(sum, [culprit], reach)) : whole, { line, finding, ofTangent } = fails(alone) ? alone : whole;
  const figures = !finding.fault && ofTangent?.fault ? figuresOf(line, ofTangent, line.tangent - line.adjoint) : figuresOf(line, finding);
  const wrong = !finding.fault === !ofTangent?.fault ? undefined : finding.fault ? 'vjp' : 'jvp';
  const cause = !Number.isFinite(line.tangent) ? blameSingular(sum, line.inputs, false) : ofTangent ? blameModes(line, finding, wrong) : blame(line, finding);
  return failure(sum.subject, describeFault(line, finding, figures, input, !!ofTangent), cause, figures, input);
}
