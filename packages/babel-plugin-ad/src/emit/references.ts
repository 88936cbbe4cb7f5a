// Expressions for entities, as they must be written at one place in the module.
import * as t from '@babel/types';
import { closedModule, unsupportedSyntax } from '../diagnostics/catalogue.ts';
import { placeOf } from '../diagnostics/report.ts';
import type { Code } from '../ir/types.ts';
import { type Definition, definitionOf } from '../modules/definitions.ts';
import { type Binding, type Entity, global } from '../modules/entities.ts';
import { exposureOf, setterName, setterSource } from '../modules/exposure.ts';
import { obstacleIn, reachOf } from '../modules/reach.ts';
import type { Scope } from '../modules/scope.ts';
import { copyOf, needsTypeScript } from '../syntax/copy.ts';
import type { Additions } from './additions.ts';
import { arrow, assign, block, call, declare, identifier, literal, member, returning, statementsFrom } from './nodes.ts';

const plainName = (name: string): t.Expression => (name === 'this' ? { type: 'ThisExpression' } : identifier(name));

export class References {
  readonly additions: Additions;
  readonly #scope: Scope;

  constructor(additions: Additions, scope: Scope) {
    this.additions = additions;
    this.#scope = scope;
  }

  global(name: string): t.Expression {
    return this.of(global(name));
  }

  /** With `indirect`, it is safe inside code whose own names are not known. */
  of(entity: Entity, indirect = false): t.Expression {
    const { additions } = this, reach = reachOf(entity);
    if (entity.kind === 'box') return this.#setter(entity.of);
    if (entity.kind === 'member') return member(this.of(entity.of, indirect), entity.name);
    if (entity.kind === 'global') return this.#scope.declares(entity.name) ? member(identifier('globalThis'), entity.name) : identifier(entity.name);
    if (entity.kind === 'runtime') return additions.imported(additions.graph.surroundings.runtime, entity.name);
    if (reach?.by === 'alias') return this.of(reach.entity, indirect);
    if (reach?.by === 'import' && (reach.source || reach.module !== additions.graph.current)) return additions.imported(additions.specifier(reach.module, reach.source), reach.name);
    if (reach?.by === 'copy') {
      const { scope } = additions.graph.current;
      return identifier(additions.once(entity, entity.name, (name) => additions.atStart(scope, declare('const', [identifier(name), new References(additions, scope).copy(reach.definition)]))));
    }
    if (reach?.by !== 'name') return this.copy(definitionOf(entity)!);
    return !indirect && this.#scope.binding(entity.name) === entity ? plainName(entity.name) : call(this.getter(entity as Binding));
  }

  assign(binding: Binding, value: t.Expression): t.Expression {
    return this.#scope.binding(binding.name) === binding ? assign(identifier(binding.name), value) : call(this.#setter(binding), value);
  }

  /** Source as it was written. A function that could not run from here throws if it is ever called that way. */
  copy(definition: Definition, captured: Map<string, () => t.Expression> = new Map()): t.Expression {
    const { node, scope } = definition, isOwn = scope.module === this.additions.graph.current;
    const isHidden = (name: string): boolean => isOwn && !captured.has(name) && this.#scope.binding(name) !== scope.binding(name) && !!scope.binding(name)?.mutable;
    const obstacle = needsTypeScript(node) ? 'enum' : obstacleIn(definition, (name) => captured.has(name), isHidden);
    if (obstacle) return this.#refusing(definition, obstacle);
    const isKeyword = (name: string): boolean => name === 'import' || name === '<jsx>';
    const copy = copyOf(node, isOwn, (name) => captured.get(name)?.() ?? (isKeyword(name) ? undefined : this.of(scope.lookup(name), !isOwn)));
    if (!t.isMethod(copy) && copy.type !== 'FunctionDeclaration') return copy as t.Expression;
    return t.functionExpression(copy.type === 'FunctionDeclaration' ? copy.id : null, copy.params as t.Identifier[], copy.body, copy.generator, copy.async);
  }

  /** A real function, which also shows compiled code what it is and what it has captured. */
  closure(code: Code, stamp: string, values: t.Expression[]): t.Expression {
    const names = code.captures.map(({ name }) => this.additions.name(`_ad_${name}`));
    const captured = new Map(code.captures.map(({ name, isCell }, i) => [name, () => (isCell ? member(identifier(names[i]), '$value') : identifier(names[i]))]));
    const fields = [t.objectProperty(identifier('$code'), literal(stamp)), ...names.map((name, i) => t.objectProperty(identifier(`$${i}`), identifier(name)))];
    const made = call(this.of(global('Object.assign')), this.copy(code, captured), t.objectExpression(fields));
    return names.length ? call(arrow(names, made), ...values) : made;
  }

  #refusing({ node, scope: { module } }: Definition, name: string): t.Expression {
    const { code, text } = module.graph.isPrelude(module) ? unsupportedSyntax('a function that an operator gave, and that is handed to code without source')
      : /^[a-z_$]/i.test(name) && module !== module.graph.current ? closedModule(name, module.label) : unsupportedSyntax(`a function that uses ${name} and is handed to code without source`);
    return arrow([], [{ type: 'ThrowStatement', argument: call(this.additions.helper('refusal'), literal(code), literal(placeOf({ module, node })), literal(text)) }]);
  }

  getter(binding: Binding): t.Expression {
    const { name, scope } = binding;
    if (scope.module !== this.additions.graph.current) return arrow([], this.of(binding));
    return identifier(this.additions.once(binding, `get_${name}`, (getter) => this.additions.atStart(scope, scope.parent
      ? declare('const', [identifier(getter), arrow([], plainName(name))])
      : t.functionDeclaration(identifier(getter), [], block([returning(plainName(name))])))));
  }

  /** There is one for each variable, so it also serves as the variable's identity. */
  #setter(binding: Binding): t.Identifier {
    const { additions } = this, { name, scope } = binding, { module } = scope;
    if (module !== additions.graph.current) return additions.imported(additions.specifier(module, undefined), setterName(name));
    if (scope.parent) {
      const write = arrow(['_ad'], assign(identifier(name), identifier('_ad')));
      return identifier(additions.once(binding, `set_${name}`, (setter) => additions.atStart(scope, declare('const', [identifier(setter), write]))));
    }
    const isExposed = module.syntax.program.sourceType === 'module' && exposureOf(module.syntax).setters.has(name);
    return identifier(additions.once(binding, 'set', () => { if (!isExposed) additions.atStart(scope, statementsFrom(setterSource(name))[0]); }, setterName(name)));
  }
}
