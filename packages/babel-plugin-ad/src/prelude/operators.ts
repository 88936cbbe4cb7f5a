// The runtime's operators, as differentiated code calls them.

export const grad = (f: Callback, options: Value): Callback =>
  function (this: Value, ...args) { return $host('hostGrad', f, this, args, undefined, options); };

export const valueAndGrad = (f: Callback, options: Value): Callback =>
  function (this: Value, ...args) { return $host('hostValueAndGrad', f, this, args, undefined, options); };

export const jvp = (f: Callback, options: Value): Callback =>
  function (this: Value, direction, ...args) { return $host('hostJvp', f, this, args, direction, options); };

export const hvp = (f: Callback, options: Value): Callback =>
  function (this: Value, direction, ...args) { return $host('hostHvp', f, this, args, direction, options); };

export const taylor = (f: Callback, options: Value): Callback =>
  function (this: Value, direction, ...args) { return $host('hostTaylor', f, this, args, direction, options); };

export const odeTaylor = (f: Callback, options: Value): Callback =>
  function (this: Value, ...args) { return $host('hostOdeTaylor', f, this, args, undefined, options); };

export const jacobian = (f: Callback, options: Value): Callback =>
  function (this: Value, ...args) { return $host('hostJacobian', f, this, args, undefined, options); };

export const hessian = (f: Callback, options: Value): Callback =>
  function (this: Value, ...args) { return $host('hostHessian', f, this, args, undefined, options); };

export const vjp = (f: Callback, options: Value): Callback =>
  function (this: Value, ...args) {
    const found = $host('hostVjp', f, this, args, undefined, options), saved = found[1], recorded = found[2];
    return [found[0], (cotangent: Value) => $host('hostPullback', undefined, undefined, [saved], cotangent, recorded)];
  };

function overwrite(out: Value, gradient: Value, depth: number): void {
  const isList = Array.isArray(gradient) || $isTyped(gradient), keys = isList ? undefined : $spreadKeys(gradient);
  if (depth > 100 || gradient instanceof Map || gradient instanceof Set || (isList && $count(out) !== $count(gradient))) {
    throw $typeError('Inside differentiated code, the out of gradInto must be a tree of arrays and objects with the shape of the gradient');
  }
  for (let i = 0, n = $count(isList ? gradient : keys); i < n; i++) {
    const key = isList ? i : keys[i], value = gradient[key];
    if (typeof value === 'number') out[key] = value;
    else if (typeof value === 'object' && value !== null) overwrite(out[key], value, depth + 1);
  }
}

export const gradInto = (f: Callback, options: Value): Callback =>
  function (this: Value, out, ...args) {
    const found = $host('hostValueAndGrad', f, this, args, undefined, options);
    overwrite(out, found[1], 0);
    return found[0];
  };

export const fixedPoint = (step: Callback, x0: Value, options: Value): Value => $host('hostFixedPoint', step, undefined, [x0], undefined, options);

export const findRoot = (residual: Callback, x0: Value, options: Value): Value => $host('hostFindRoot', residual, undefined, [x0], undefined, options);

export const argmin = (objective: Callback, x0: Value, options: Value): Value => $host('hostArgmin', objective, undefined, [x0], undefined, options);
