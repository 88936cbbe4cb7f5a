// The compilation of one module.
import type * as t from '@babel/types';
import type { Request } from './analyse/analysis.ts';
import { Report } from './diagnostics/report.ts';
import { Differentiator, type Kernels } from './differentiate/index.ts';
import { compileCompanions } from './discover/companions.ts';
import { compileRequest } from './discover/requests.ts';
import { survey } from './discover/survey.ts';
import { Additions } from './emit/additions.ts';
import { addExposure } from './emit/exposure.ts';
import { writeKernels } from './emit/kernels.ts';
import { References } from './emit/references.ts';
import type { Site } from './ir/types.ts';
import { Functions } from './library.ts';
import type { Entity } from './modules/entities.ts';
import type { ModuleGraph } from './modules/graph.ts';
import { type Mode, OPERATORS } from './modules/runtime.ts';
import type { Scope } from './modules/scope.ts';
import { analysedAgain, type Program, programFor } from './program.ts';
import { ruleCodeOf } from './resolve/rules.ts';

interface Compiled {
  program: Program;
  differentiator: Differentiator;
  byMode: Partial<Record<Mode, Kernels>>;
}

/** Where kernels are wanted, and by what. */
interface Use {
  site: Site;
  scope: Scope;
  operator?: string;
  /** They may never run, so a refusal is left for the run to reach. */
  isOptional?: boolean;
}

const quiet = (): Report => new Report(() => {});

/** Several operators often ask for one mode. Companions are asked for once, and keeping their IR would only slow the collector. */
const kernelsOf = ({ differentiator, byMode }: Compiled, mode: Mode, { operator }: Use): Kernels =>
  (operator ? (byMode[mode] ??= differentiator.kernels(mode)) : differentiator.kernels(mode));

export class Compilation {
  readonly library: Functions;
  readonly additions: Additions;
  readonly report: Report;
  readonly #compiled = new Map<Entity, Compiled[]>();

  constructor(graph: ModuleGraph, optimises: boolean, printsOnly: boolean) {
    this.report = new Report((text) => graph.surroundings.host.warn(text));
    this.library = new Functions(graph, optimises);
    this.additions = new Additions(graph, printsOnly);
  }

  /** Changes the module's syntax tree, or throws all of its problems. */
  run(): void {
    const { tagged, requests } = survey(this.library.graph, this.report);
    for (const found of tagged) compileCompanions(this, found);
    for (const request of requests) compileRequest(this, request);
    this.report.throwIfAny();
    addExposure(this.additions);
    this.additions.apply();
  }

  /** The code of some modes of `target`, and whether it would call the function for its value. Undefined after a report. */
  kernels(target: Entity, request: Request, modes: Mode[], use: Use): { code: t.Expression; wantsPrimal: boolean } | undefined {
    const kernels: Kernels = {}, programs: Program[] = [];
    for (const mode of modes) {
      const watches = mode === 'watch', followsStops = watches && !!OPERATORS.get(use.operator ?? '')?.followsStops;
      const compiled = this.#compiledFor(target, { ...request, watches, followsStops }, watches && modes.length > 1 ? { ...use, isOptional: true } : use);
      if (!compiled) return undefined;
      if (!kernels[mode as keyof Kernels]) Object.assign(kernels, kernelsOf(compiled, mode, use));
      programs.push(compiled.program);
    }
    const [program] = programs;
    return { code: writeKernels(new References(this.additions, use.scope), program, kernels, use.operator), wantsPrimal: program.hosts && program.repeatable };
  }

  /** Requests with the same `wrt` share a program, unless it matters whether the result may be an object. */
  #compiledFor(target: Entity, request: Request, { site, scope, isOptional }: Use): Compiled | undefined {
    const { library } = this, earlier = this.#compiled.get(target) ?? [];
    const known = earlier.find(({ program }) =>
      String(program.wrt) === String(request.wrt) && program.watches === request.watches && program.followsStops === request.followsStops
      && (program.scalar === request.scalar || program.returnsNoObject));
    if (known) return known;
    const program = programFor(library, target, request, site, scope, isOptional ? quiet() : this.report);
    if (!program) return undefined;
    const differentiator = new Differentiator(program, {
      optimises: library.optimises,
      analysed: (root, like) => analysedAgain(library, root, like),
      ofRule: (ruled) => {
        const rule = ruleCodeOf(ruled);
        return rule && programFor(library, rule, { wrt: undefined, scalar: false }, site, scope, quiet());
      },
    });
    const compiled = { program, differentiator, byMode: {} };
    if (!isOptional) this.#compiled.set(target, [...earlier, compiled]);
    return compiled;
  }
}
