// What compiled code calls. Published libraries import these names, so none may be removed or changed.
export { callForward, callReverse, callTangent } from './calls.ts';
export { enterRegion, leaveRegion, nextStep, noteStep } from './checkpoints/region.ts';
export {
  adopt, adoptView, hasSetter, listOnce, noteBirth, noteHolder, noteShadow, recall, record, replayedShadow, startLogging, willRead, willWrite, willWriteHidden, willWriteKey,
} from './checkpoints/replay.ts';
export { checkContents, contentsOf } from './contents.ts';
export { notNumber, refusal, replacedEntry, unknownMethod } from './errors.ts';
export { closeList, givesPairs, iterable, listOf, listShadow, pull, walk } from './iteration.ts';
export { attach, attachMethod } from './kernels.ts';
export { checkPrimitive, coerced, noteInputs } from './masks.ts';
export { linkGrad, linkValueAndGrad } from './operators/gradient.ts';
export { linkGradInto } from './operators/gradient-into.ts';
export { linkJacobian } from './operators/jacobian.ts';
export { linkVjp } from './operators/pullback.ts';
export { linkJvp } from './operators/tangent.ts';
export { accessError, arrayLike, blank, blankInstance, definedBy, enumerate, notBuffer, sharesMemory, sortedPositions, spreadKeys } from './primal.ts';
export { plainZeros } from './shapes/plain.ts';
export { checkField, checkSize, checkStored, entryShadow, keep, lengthShadow, noShadow, shadowLike } from './shadows/create.ts';
export { knownShadow, noteWrite, outsideShadow } from './shadows/outside.ts';
export { bufferShadow, subarrayShadow, viewShadow } from './shadows/views.ts';
export { checkRoom, grow } from './sweep.ts';
export { isTyped, times } from './values.ts';
