// What a grammar rule may refer to at one point of a program, and the random choices it makes there.

const SUPERTYPE = { list: 'vector', typed: 'vector', instance: 'record' };

/** A way to write a `type`. `write(scope)` gives source text, or undefined where the rule does not apply. */
export const rule = (type, weight, write, ...needs) => ({ type, weight, write, needs, leaf: false });

/** A rule that may be used at any depth, because it cannot recurse without end. */
export const leaf = (...parts) => ({ ...rule(...parts), leaf: true });

export const family = (feature, rules) => rules.map((each) => ({ ...each, needs: [feature, ...each.needs] }));

export class Scope {
  /** `{ name, type, mutable }`, and what single rules add. A name may be a path, such as `this.a`. */
  variables = [];
  /** How much deeper expressions and blocks may go. */
  depth = 2;
  nesting = 3;
  /** The `break` and `continue` statements that are legal here. */
  jumps = [];
  /** The type that `return` takes, if it is legal here. */
  result = undefined;
  /** Whether something is sure to catch a throw. */
  guarded = false;
  /** Whether expressions are to do without assignments. */
  pure = false;

  /** `program` holds what all the scopes of one program share. */
  constructor(program) {
    this.program = program;
  }

  with(changes) {
    return Object.assign(new Scope(this.program), this, changes);
  }

  /** The scope of a block in which `variables` are bound. */
  inner(...variables) {
    const outer = this.variables.filter(({ name }) => !variables.some((each) => each.name === name));
    return this.with({ variables: [...outer, ...variables] });
  }

  /** The scope of a function written here. */
  enter(parameters, result = 'number') {
    return this.inner(...parameters).with({ jumps: [], result });
  }

  /** The scope of a function written at the top of the module. */
  topLevel(parameters, result) {
    return new Scope(this.program).with({ variables: this.program.globals, nesting: 2 }).enter(parameters, result);
  }

  has(feature) {
    return this.program.features.has(feature) && !(this.pure && feature === 'effects');
  }

  between(low, high) {
    return this.program.random.nextInt(low, high);
  }

  chance(probability) {
    return this.between(0, 999) < 1000 * probability;
  }

  pick(items) {
    return items.length ? items[this.between(0, items.length - 1)] : undefined;
  }

  /** Calls one of `writers`, passing over those that a condition has made false. */
  oneOf(...writers) {
    return this.pick(writers.filter(Boolean))();
  }

  times(low, high, write) {
    return Array.from({ length: this.between(low, high) }, (_, i) => write(i));
  }

  name(prefix) {
    return `${prefix}${++this.program.names}`;
  }

  variable(prefix, type, facts) {
    return { name: this.name(prefix), type, ...facts };
  }

  find(type, test = () => true) {
    return this.pick(this.variables.filter((each) => (each.type === type || SUPERTYPE[each.type] === type) && test(each)));
  }

  /** Binds a new variable for the rest of the block, and gives its declaration. */
  declare(prefix, type, value, facts = {}) {
    const variable = this.variable(prefix, type, facts);
    this.variables.push(variable);
    return `${facts.mutable ? 'let' : 'const'} ${variable.name} = ${value};`;
  }

  /** Source text for a `type`, or undefined if no rule applies. */
  make(type) {
    const rules = (this.program.grammar.get(type) ?? []).filter((each) => (each.leaf || this.depth > 0) && each.needs.every((need) => this.has(need)));
    while (rules.length) {
      let ticket = this.between(1, rules.reduce((sum, each) => sum + each.weight, 0));
      const [chosen] = rules.splice(rules.findIndex((each) => (ticket -= each.weight) <= 0), 1);
      const text = chosen.write(chosen.leaf ? this : this.with({ depth: this.depth - 1 }));
      if (text) return text;
    }
    return undefined;
  }

  /** Passes a `type` to `write`, if there is one to be had. */
  given(type, write) {
    const text = this.make(type);
    return text && write(text);
  }

  number() {
    return this.make('number');
  }

  /** A number between -1 and 1. */
  small() {
    return this.make('small');
  }

  condition() {
    return this.make('condition');
  }

  constant() {
    return `0.${this.between(2, 9)}`;
  }
}
