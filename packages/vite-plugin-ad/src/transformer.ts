import { dirname, resolve } from 'node:path';
import { isPackageFile, packageNameOf } from 'babel-plugin-ad/filter';
import type { Host } from 'babel-plugin-ad/host';
import type { Environment, Rollup } from 'vite';
import { compile, exposePrivates, type Output, type Script } from './compiler.ts';
import { replaceBlocks, scriptBlocks } from './components.ts';
import { fileOf, kindOf, scriptFileOf } from './ids.ts';
import type { Project, Task } from './project.ts';
import { Readers } from './readers.ts';
import { Resolutions, type Resolve } from './resolutions.ts';
import { likelyImports, Sources } from './sources.ts';

type Context = Omit<Rollup.TransformPluginContext, 'environment'> & { environment?: Environment };

function resolverOf(context: Context): Resolve {
  const { environment } = context;
  // As for Vite's own dependency scan: the answer is a package's source, not its pre-bundled copy,
  // and asking does not start a new pre-bundling, which would reload the page.
  const asScan = { scan: true, isEntry: false };
  return async (specifier, importer) => {
    if (specifier.startsWith('node:')) return undefined;
    const found = await (environment?.mode === 'dev'
      ? environment.pluginContainer.resolveId(specifier, importer, asScan)
      : context.resolve(specifier, importer));
    return found && !found.external ? scriptFileOf(found.id) : undefined;
  };
}

/** Passes a problem in the user's code to the bundler with its place, for the overlay. */
function report(context: Context, error: unknown, file: string): never {
  const { message, loc } = error as Error & { loc?: { file?: string; line: number; column: number } };
  if (!loc) throw error;
  // Babel puts the file before every message. The compiler's messages name it already, and the parser's do not.
  const repeatsFile = loc.file !== undefined && message.startsWith(`${resolve(file)}: `);
  return context.error({
    message: repeatsFile ? message.slice(`${resolve(file)}: `.length) : message,
    loc: { file: loc.file ?? file, line: loc.line, column: loc.column },
  });
}

/** Takes modules through the compiler, as its host. The plugin imports this at the first module with a task. */
export class Transformer {
  readonly project: Project;
  readonly readers = new Readers();
  /** By file, the map of each component that was compiled. */
  readonly componentMaps = new Map<string, Output['map']>();
  readonly #sources = new Sources();
  readonly #resolutions = new Map<string | undefined, Resolutions>();

  constructor(project: Project) {
    this.project = project;
  }

  /** Call when files may have come or gone. */
  forgetResolutions(): void {
    this.#resolutions.clear();
  }

  async transform(context: Context, task: Task, code: string, id: string): Promise<Output | undefined> {
    const file = fileOf(id);
    try {
      return task === 'compile' ? await this.#compileModule(context, code, id) : exposePrivates({ code, file }, this.project.runtime);
    } catch (error) {
      return report(context, error, file);
    }
  }

  async #compileModule(context: Context, code: string, id: string): Promise<Output | undefined> {
    const file = fileOf(id);
    const read = new Set<string>();
    try {
      if (kindOf(id) === 'script') return await this.#compileScript(context, { code, file }, read);
      const blocks = scriptBlocks(code, file);
      if (blocks.length === 0) return undefined;
      const output = replaceBlocks(code, file, blocks, await Promise.all(blocks.map((block) => this.#compileScript(context, block, read))));
      this.componentMaps.set(file, output.map);
      return output;
    } finally {
      // After an error too, since its remedy may be an edit to one of these files.
      read.delete(file);
      this.#watch(context, id, [...read]);
    }
  }

  async #compileScript(context: Context, script: Script, read: Set<string>): Promise<Output> {
    const { project } = this;
    const { environment } = context;
    const resolutions = this.#resolutions.get(environment?.name) ?? new Resolutions(this.#sources);
    this.#resolutions.set(environment?.name, resolutions);

    // A set, since an attempt that is cut short has given some of the warnings already.
    const warnings = new Set<string>();
    const host: Host = {
      resolve: (specifier, importer) => resolutions.get(specifier, importer),
      read: (file) => {
        const code = this.#sources.read(file);
        if (code !== undefined) read.add(file);
        return code;
      },
      warn: (message) => void warnings.add(message),
      transforms: (file) => project.transforms(file, environment),
    };
    const options = { ...project.options, runtime: project.runtime, host };
    const output = await resolutions.settle(script.code, script.file, resolverOf(context), () => compile(script, project.root, options));
    for (const message of warnings) context.warn(message);
    this.#refuseSecondCopies(context, script, output);
    return output;
  }

  /** An import by path into a package that bypasses plugins would load that package again, with separate state. */
  #refuseSecondCopies(context: Context, script: Script, output: Output): void {
    if (context.environment?.mode !== 'dev') return;
    const written = likelyImports(script.code);
    for (const specifier of likelyImports(output.code)) {
      if (!specifier.startsWith('.') || written.includes(specifier)) continue;
      const target = resolve(dirname(script.file), specifier);
      const name = packageNameOf(target);
      if (!this.project.bypassesPlugins(target, context.environment) || name === packageNameOf(script.file)) continue;
      context.error(`${script.file}: a derivative here needs the inside of ${name}, which the dev server would load twice. Add it to the plugin's options: ad({ follow: ['${name}'] }).`);
    }
  }

  #watch(context: Context, id: string, files: string[]): void {
    const { environment } = context;
    if (environment?.mode === 'dev') this.readers.record(environment, id, files);
    // The dev server never watches node_modules, and would only add these files to its graph.
    for (const file of files) if (environment?.mode !== 'dev' || !isPackageFile(file)) context.addWatchFile(file);
  }
}
