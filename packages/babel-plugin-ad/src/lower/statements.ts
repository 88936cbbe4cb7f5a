import type * as t from '@babel/types';
import { obstacleMessage, throwRefusal } from '../diagnostics/report.ts';
import { constant, UNDEFINED, UNSET } from '../ir/build.ts';
import { isCompiled } from '../modules/exposure.ts';
import { isTypeOnly } from '../syntax/scan.ts';
import { type Context, Unlowerable } from './context.ts';
import { expression } from './expressions.ts';
import { loop } from './loops.ts';
import { bind } from './patterns.ts';
import { asWritten, initialise, scoped } from './variables.ts';

function declaration(cx: Context, { kind, declarations }: t.VariableDeclaration): void {
  if (kind.includes('using')) cx.unsupported('a using declaration');
  for (const { id, init } of declarations) {
    const value = init ? expression(cx, init) : UNDEFINED;
    if (init || kind !== 'var') bind(cx, id, () => value, 'declare');
  }
}

export function breakable(cx: Context, type: 'break' | 'continue', names: string[], nearest: boolean, lower: () => void): void {
  cx.labelled((label) => cx.within({ type, label, names, nearest }, lower));
}

/** Finds the position of the first arm to run, then runs every arm from there on. */
function switchStatement(cx: Context, node: t.SwitchStatement): void {
  const { b } = cx, { cases } = node, value = expression(cx, node.discriminant), fallback = cases.findIndex(({ test }) => !test);
  scoped(cx, node, () => {
    const start = b.cell(constant(fallback < 0 ? cases.length : fallback), 'arm');
    cx.labelled((label) => cases.forEach(({ test }, i) => test && b.if(b.prim('===', value, expression(cx, test)), () => {
      b.write(start, constant(i));
      b.emit({ op: 'jump', label }, []);
    })));
    const first = b.read(start);
    breakable(cx, 'break', [], true, () => cases.forEach(({ consequent }, i) => b.if(b.prim('<=', first, constant(i)), () => statements(cx, consequent))));
  });
}

/** Runs `handle` on what `attempt` throws. */
function guarded(cx: Context, attempt: () => void, handle: (error: ReturnType<typeof expression>) => void): void {
  const { b } = cx, error = b.cell(UNSET, 'error');
  cx.labelled((done) => {
    cx.labelled((label) => {
      cx.within({ type: 'catch', label, receive: (value) => b.write(error, value) }, attempt);
      b.emit({ op: 'jump', label: done }, []);
    });
    handle(b.read(error));
  });
}

function tryStatement(cx: Context, { block, handler, finalizer }: t.TryStatement): void {
  const attempt = (): void => !handler ? statement(cx, block) : guarded(cx, () => statement(cx, block), (error) => scoped(cx, handler, () => {
    if (handler.param) bind(cx, handler.param, () => error, 'declare');
    statement(cx, handler.body);
  }));
  if (!finalizer) return attempt();
  const { env } = cx;
  const run = (): void => {
    const inner = cx.env;
    cx.env = env;
    statement(cx, finalizer);
    cx.env = inner;
  };
  cx.within({ type: 'cleanup', run }, () => guarded(cx, attempt, (error) => {
    const { exits } = cx;
    cx.exits = exits.slice(0, -1);
    run();
    cx.raise(error);
    cx.exits = exits;
  }));
  run();
}

/** An error of a class that is private to another module spoils only the path that throws it. */
function throwStatement(cx: Context, { argument }: t.ThrowStatement): void {
  const { b } = cx;
  try {
    for (const stmt of b.block(() => cx.raise(expression(cx, argument))).body) b.body.push(stmt);
  } catch (error) {
    if (!(error instanceof Unlowerable) || error.obstacle.code !== 'closed-module') throw error;
    throwRefusal(b, obstacleMessage(error.obstacle));
  }
}

/** The test that never passes, by which a function of a compiled library holds on to its companions. */
const isCompanionTie = ({ code }: Context, { consequent }: t.IfStatement): boolean =>
  consequent.type === 'ThrowStatement' && consequent.argument.type === 'NumericLiteral' && consequent.argument.value === 0 && isCompiled(code.scope.module.syntax.text);

function lower(cx: Context, node: t.Statement, names: string[]): unknown {
  const { b } = cx;
  switch (node.type) {
    case 'EmptyStatement': case 'DebuggerStatement': case 'FunctionDeclaration': return undefined;
    case 'ExpressionStatement': return expression(cx, node.expression);
    case 'VariableDeclaration': return declaration(cx, node);
    case 'BlockStatement': return scoped(cx, node, () => statements(cx, node.body));
    case 'IfStatement': return isCompanionTie(cx, node) || b.if(expression(cx, node.test), () => statement(cx, node.consequent), () => void (node.alternate && statement(cx, node.alternate)));
    case 'SwitchStatement': return switchStatement(cx, node);
    case 'ForStatement': case 'ForInStatement': case 'ForOfStatement': case 'WhileStatement': case 'DoWhileStatement': return loop(cx, node, names);
    case 'LabeledStatement': return breakable(cx, 'break', [node.label.name], false, () => statement(cx, node.body, [...names, node.label.name]));
    case 'TryStatement': return tryStatement(cx, node);
    case 'ThrowStatement': return throwStatement(cx, node);
    case 'ClassDeclaration': return initialise(cx, node.id!.name, asWritten(cx, { ...node, type: 'ClassExpression' }, 'a class that is defined inside the function'));
    case 'BreakStatement': case 'ContinueStatement': {
      const type = node.type === 'BreakStatement' ? 'break' : 'continue', name = node.label?.name;
      const target = cx.exits.filter((exit) => 'names' in exit).findLast((exit) => exit.type === type && (name ? exit.names.includes(name) : exit.nearest));
      return cx.leave(target ?? cx.unsupported('a jump from a @fixedpoint loop to a label further out'));
    }
    case 'ReturnStatement': {
      if (node.argument && cx.code.constructs && node.argument.type !== 'ThisExpression') cx.unsupported('a constructor that returns a value');
      return cx.return(node.argument ? expression(cx, node.argument) : UNDEFINED);
    }
    default: return cx.unsupported(node.type);
  }
}

/** `names` are the labels directly before it. */
export function statement(cx: Context, node: t.Statement, names: string[] = []): void {
  if (!isTypeOnly(node)) cx.at(node, () => lower(cx, node, names));
}

function statements(cx: Context, nodes: t.Statement[]): void {
  for (const node of nodes) statement(cx, node);
}
