// The methods of functions. `call` is the compiler's own.

export function apply(this: Callback, self: Value, args: List): Value {
  const list = [];
  if (args != null) for (let i = 0, n = $integer(args.length); i < n; i++) list[i] = args[i];
  return this.call(self, ...list);
}

export function bind(this: Callback, self: Value, ...first: List): Callback {
  return (...others) => ($count(first) === 0 ? this.call(self, ...others) : this.call(self, ...first, ...others));
}
