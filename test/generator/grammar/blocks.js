// Sequences of statements, written so that what they compute tends to reach the result.

export function statement(s) {
  const here = s.with({ depth: s.between(2, 3) });
  const roomy = s.program.fuel-- > 0 && s.nesting > 0;
  return (roomy && s.chance(0.5) && here.with({ nesting: s.nesting - 1, depth: 2 }).make('compound')) || here.make('simple');
}

export const sequence = (s, low, high) => s.times(low, s.program.fuel > 0 ? high : low, () => statement(s)).join('\n');

/** A number that depends on most of `variables`. The rest are left for activity analysis to find. */
export function digest(s, variables) {
  const reads = variables.filter(() => s.chance(0.85)).flatMap((variable) => {
    const alone = s.with({ variables: [variable], depth: 0 });
    return s.times(2, 3, () => alone.make('read'));
  });
  const terms = [...new Set(reads.filter(Boolean))].map((read) => (s.chance(0.3) ? read : `${s.constant()} * ${read}`));
  return terms.length ? `(${terms.reduce((sum, term) => `${sum} ${s.pick(['+', '-'])} ${term}`)})` : s.number();
}

/** Statements that fold `variables`, and those they declare themselves, into something that outlives them. */
export function contents(s, variables = [], high = 3) {
  const inside = s.inner(...variables), outer = inside.variables.length - variables.length;
  const text = sequence(inside, 1, high), locals = inside.variables.slice(outer);
  const place = locals.length && s.with({ variables: inside.variables.slice(0, outer), depth: 0 }).make('place');
  return place ? `${text}\n${place} ${s.pick(['+=', '-='])} Math.sin(${digest(inside, locals)});` : text;
}

export const block = (s, variables, high) => `{\n${contents(s, variables, high)}\n}`;

/** What a function returns: for a number, one that depends on its parameters and locals. */
export function returned(s, variables) {
  if (s.result !== 'number') return s.make(s.result);
  const sum = digest(s, variables);
  return s.pick([`Math.sin(${sum})`, `0.3 * ${sum}`, `${sum} * ${s.with({ depth: 0 }).small()}`]);
}

/** The block of a function whose scope, from `enter` or `topLevel`, ends with `parameters`. */
export function body(s, parameters, low, high) {
  const outer = s.variables.length - parameters.length;
  return `{\n${sequence(s, low, high)}\nreturn ${returned(s, s.variables.slice(outer))};\n}`;
}

export const names = (variables) => variables.map(({ name }) => name).join(', ');

/** An arrow function from `parameters` to a number. */
export function arrow(s, parameters) {
  const inside = s.enter(parameters);
  if (s.nesting > 0 && s.program.fuel > 0 && !s.pure && s.chance(0.35)) {
    return `((${names(parameters)}) => ${body(inside.with({ nesting: s.nesting - 1 }), parameters, 1, 2)})`;
  }
  const operands = parameters.filter(({ type }) => type === 'number').map(({ name }) => name);
  const combined = operands.reduce((text, name) => `(${name} ${s.pick(['*', '+', '-'])} ${text})`, inside.small());
  return `((${names(parameters)}) => ${combined})`;
}
