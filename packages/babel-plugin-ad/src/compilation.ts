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

export class Compilation {
  readonly library: Functions;
  readonly additions: Additions;
  readonly report: Report;
  readonly #programs = new Map<Entity, Program[]>();
  readonly #modes = new Map<Program, Partial<Record<Mode, Kernels>>>();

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
    const programs = this.#programs.get(target) ?? this.#programs.set(target, []).get(target)!;
    const program = programs.find((known) => String(known.wrt) === String(request.wrt) && (known.scalar === request.scalar || known.returnsNoObject))
      ?? programFor(this.library, target, request, site, scope, this.report);
    if (!program) return undefined;
    const done = this.#modes.get(program) ?? this.#modes.set(programs[programs.push(program) - 1], {}).get(program)!;
    const kernels = Object.assign({}, ...modes.map((mode) => (done[mode] ??= differentiate(program, mode, this.library.optimises))));
    return writeKernels(new References(this.additions, scope), program, kernels, operator);
  }
}
