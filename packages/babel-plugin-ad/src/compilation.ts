// The compilation of one module.
import type * as t from '@babel/types';
import type { Request } from './analyse/analysis.ts';
import { Report } from './diagnostics/report.ts';
import { differentiate, type Kernels } from './differentiate/index.ts';
import type { Mode } from './differentiate/shadows.ts';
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
import type { Scope } from './modules/scope.ts';
import { type Program, programFor } from './program.ts';

interface Compiled {
  program: Program;
  byMode: Partial<Record<Mode, Kernels>>;
}

export class Compilation {
  readonly library: Functions;
  readonly additions: Additions;
  readonly report: Report;
  readonly #compiled = new Map<Entity, Compiled[]>();

  constructor(graph: ModuleGraph, optimises: boolean) {
    this.report = new Report((text) => graph.surroundings.host.warn(text));
    this.library = new Functions(graph, optimises);
    this.additions = new Additions(graph);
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

  /** The code of some modes of `target`, to be placed in `scope`. Undefined after a report. */
  kernels(target: Entity, request: Request, modes: Mode[], site: Site, scope: Scope, operator?: string): t.Expression | undefined {
    const compiled = this.#compiledFor(target, request, site, scope);
    if (!compiled) return undefined;
    const { program, byMode } = compiled;
    const kernels = Object.assign({}, ...modes.map((mode) => (byMode[mode] ??= differentiate(program, mode, this.library.optimises))));
    return writeKernels(new References(this.additions, scope), program, kernels, operator);
  }

  /** Requests with the same `wrt` share a program, unless it matters whether the result may be an object. */
  #compiledFor(target: Entity, request: Request, site: Site, scope: Scope): Compiled | undefined {
    const earlier = this.#compiled.get(target) ?? [];
    const known = earlier.find(({ program }) => String(program.wrt) === String(request.wrt) && (program.scalar === request.scalar || program.returnsNoObject));
    if (known) return known;
    const program = programFor(this.library, target, request, site, scope, this.report);
    if (!program) return undefined;
    const compiled = { program, byMode: {} };
    this.#compiled.set(target, [...earlier, compiled]);
    return compiled;
  }
}
