// What compiled code calls. Published libraries import these names, so none may be removed or changed.
export { callForward, callReverse, callTangent } from './calls.ts';
export { enterRegion, leaveRegion, nextStep, noteStep } from './checkpoints/region.ts';
export {
  adopt, adoptView, hasSetter, listOnce, noteBirth, noteHolder, noteShadow, recall, record, replayedShadow, startLogging, willRead, willWrite, willWriteHidden, willWriteKey,
} from './checkpoints/replay.ts';
export { checkContents, contentsOf } from './contents.ts';
export { notNumber, notScalar, refusal, replacedEntry, unknownMethod } from './errors.ts';
export { linkEnclose } from './intervals/enclose.ts';
export { closeList, givesPairs, iterable, listOf, listShadow, pull, walk } from './iteration.ts';
export { host } from './hosted/host.ts';
export { derive } from './hosted/kernels.ts';
export { hostGrad, hostHessian, hostHvp, hostJacobian, hostJvp, hostOdeTaylor, hostPullback, hostTaylor, hostValueAndGrad, hostVjp } from './hosted/operators.ts';
export { again, attach, attachMethod, carried } from './kernels.ts';
export { planProduct, planSolve } from './linear/plans.ts';
export { dotFault, matmulFault, matvecFault, solveFault } from './linear/shapes.ts';
export { checkPrimitive, coerced, noteInputs } from './masks.ts';
export { linkGrad, linkValueAndGrad } from './operators/gradient.ts';
export { linkGradInto } from './operators/gradient-into.ts';
export { linkHessian, linkHvp } from './operators/curvature.ts';
export { linkOdeTaylor, linkTaylor } from './operators/taylor.ts';
export { linkJacobian } from './operators/jacobian.ts';
export { linkVjp } from './operators/pullback.ts';
export { linkJvp } from './operators/tangent.ts';
export { accessError, arrayLike, blank, blankInstance, definedBy, enumerate, notBuffer, sharesMemory, sortedPositions, spreadKeys } from './primal.ts';
export { plainZeros } from './shapes/plain.ts';
export { checkField, checkSize, checkStored, entryShadow, keep, lengthShadow, noShadow, shadowLike } from './shadows/create.ts';
export { knownShadow, noteWrite, outsideShadow } from './shadows/outside.ts';
export { bufferShadow, subarrayShadow, viewShadow } from './shadows/views.ts';
export { hostArgmin, hostFindRoot, hostFixedPoint } from './solvers/hosted.ts';
export { hostFixedLoop } from './solvers/loop.ts';
export { checkRoom, grow, laneOf } from './sweep.ts';
export { tracePlan } from './trace/linear.ts';
export { callTraced } from './trace/linked.ts';
export { decide, stored, traced, tracedList, useRules } from './trace/record.ts';
export { linkCheckGrad } from './trust/check/index.ts';
export { linkRoundingError } from './trust/rounding.ts';
export { isTyped, times } from './values.ts';
