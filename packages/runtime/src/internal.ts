// What compiled code calls. Published libraries import these names, so none may be removed or changed.
export { callForward, callReverse, callTangent, checkHidden } from './calls.ts';
export { notNumber, refuse } from './errors.ts';
export { advance, closeList, currentKey, listOf, listShadow, pull } from './iteration.ts';
export { linkGrad, linkValueAndGrad } from './operators/gradient.ts';
export { linkGradInto } from './operators/gradient-into.ts';
export { checkedWrt } from './operators/inputs.ts';
export { linkJacobian } from './operators/jacobian.ts';
export { linkVjp } from './operators/pullback.ts';
export { linkJvp } from './operators/tangent.ts';
export {
  accessError, arrayLike, blank, blankInstance, coerced, definedBy, enumerate, isCollectionMethod, isListMethod, isTypedType,
  sharesMemory, sortedPositions, spreadKeys,
} from './primal.ts';
export { entryShadow, lengthShadow, shadowLike } from './shadows/create.ts';
export { knownShadow, noteRead, noteWrite, outsideShadow } from './shadows/outside.ts';
export { bufferShadow, subarrayShadow, viewShadow } from './shadows/views.ts';
export { grow } from './sweep.ts';
export { isCollection, isTyped, times } from './values.ts';
