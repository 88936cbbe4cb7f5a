/** All that the compiler knows of the build around it. Every method is synchronous. */
export interface Host {
  /** The absolute path of the file that `specifier` names, or undefined if it is external, virtual or missing. */
  resolve(specifier: string, importer: string): string | undefined;
  /** The source of a module, or undefined if it cannot be read. */
  read(file: string): string | undefined;
  warn(message: string): void;
  /** Whether the build runs this plugin on `file`, so that exports added to it will exist. */
  transforms(file: string): boolean;
}

/** The options of the Babel plugin. */
export interface Options {
  /** Package names, and globs relative to Babel's `cwd`, whose untagged code may use private module state. */
  follow?: readonly string[];
  /** Set to false to emit derivatives without optimising them. */
  optimise?: boolean;
  /** How other modules are found and read. By default, from disk and as Node would. */
  host?: Host;
  /** The module that generated code imports its helpers from. By default, `autodiff-runtime`. */
  runtime?: string;
}

/**
 * Thrown by a host whose bundler resolves asynchronously, when it has no answer yet.
 * The compiler lets it pass; the host finds the answer and compiles again.
 */
export class ResolutionPending extends Error {
  readonly specifier: string;
  readonly importer: string;

  constructor(specifier: string, importer: string) {
    super(`'${specifier}' is not resolved yet from ${importer}`);
    this.specifier = specifier;
    this.importer = importer;
  }
}
