import { LOADER, type ModuleForm } from '../emit/emission.js';
import { isKept, type ModuleSyntax, NAMESPACE, type Request } from '../emit/module-syntax.js';
import { propertyAccess } from '../emit/output.js';
import type { Alias, Scope } from '../emit/scope.js';
import { announceClasses, COMMONJS_END, COMMONJS_NAMES, COMMONJS_START, TAKE_LOADER } from './wrappers.js';

export interface CommonJsSettings {
  readonly esModuleInterop: boolean;
  /** `import()` is a `require` in a promise, as under `module: commonjs`. */
  readonly requiresOnImport: boolean;
  /** It is strict and marked `__esModule` even with no import or export. */
  readonly isAlwaysModule: boolean;
  readonly isAlwaysStrict: boolean;
}

/** Imports and exports as tsc writes them for CommonJS: each `require` where it stands, and each name read at its use. */
export class CommonJsForm implements ModuleForm {
  readonly aliases = new Map<string, Alias>();
  readonly namesDefault = false;
  readonly #syntax: ModuleSyntax;
  readonly #scope: Scope;
  readonly #settings: CommonJsSettings;
  readonly #variables = new Map<Request, string>();
  /** The variables that are exported by `export { … }`, and assigned. */
  readonly #observed = new Set<string>();
  /** Those of `import name = require()`. */
  readonly required: string[] = [];

  constructor(syntax: ModuleSyntax, scope: Scope, settings: CommonJsSettings) {
    this.#syntax = syntax;
    this.#scope = scope;
    this.#settings = settings;
    for (const request of syntax.requests.values()) {
      // The name shows in Node's messages, such as "… is not a function".
      const stem = /([A-Za-z_]\w*)\W*$/.exec(request.specifier.replace(/\.[cm]?[jt]sx?$/, ''))?.[1] ?? 'module';
      this.#variables.set(request, `${stem}$${this.#variables.size}`);
    }
    for (const [name, names] of syntax.exports) this.aliases.set(name, this.#aliasOfExport(name, names));
    for (const binding of syntax.imports.values()) {
      if (scope.values.has(binding.local)) continue;
      const text = this.#read(binding.request, binding.imported);
      const read = (): string => ((binding.used = true), text);
      this.aliases.set(binding.local, { read, isProperty: binding.imported !== NAMESPACE });
    }
  }

  helpers = (): string => `${LOADER}.helpers`;
  meta = (): string => `${LOADER}.meta`;
  importFunction = (): string => `${LOADER}.${this.#importName()}`;

  require(specifier: string): string {
    this.required.push(specifier);
    return `$require(${JSON.stringify(specifier)})`;
  }

  publish(name: string): string {
    return (this.#syntax.exports.get(name) ?? []).map((exported) => ` ${this.#slot(exported)} = ${name};`).join('');
  }

  objectOf(name: string): string {
    const slots = (this.#syntax.exports.get(name) ?? []).map((exported) => `${this.#slot(exported)} = `);
    return `${name} || (${slots.join('')}${name} = {})`;
  }

  request(request: Request): string {
    if (!isKept(request)) return '';
    const { specifier, bindings, reexports, isStar } = request;
    const required = `$require(${JSON.stringify(specifier)})`;
    if (isStar) return `${LOADER}.helpers.exportStar(${required}, $exports);`;
    const names = [
      ...bindings.filter(({ used }) => used).map(({ imported }) => imported),
      ...reexports.map((pair) => pair[1]),
    ];
    const hasDefault = names.includes('default');
    const needsWhole = names.includes(NAMESPACE) || (hasDefault && names.some((name) => name !== 'default'));
    const helper = needsWhole ? 'importStar' : hasDefault ? 'importDefault' : undefined;
    const value = helper && this.#settings.esModuleInterop ? `${LOADER}.helpers.${helper}(${required})` : required;
    const passedOn = reexports.map(([exported, imported]) =>
      imported === NAMESPACE
        ? ` ${this.#slot(exported)} = ${this.#read(request, imported)};`
        : ` ${LOADER}.helpers.passOn($exports, ${JSON.stringify(exported)}, () => ${this.#read(request, imported)});`,
    );
    return `const ${this.#variables.get(request)} = ${value};${passedOn.join('')}`;
  }

  prologue(awaits: boolean): string {
    const { isModule, assignsExports, exports, exportedNames } = this.#syntax;
    const { isAlwaysModule, isAlwaysStrict } = this.#settings;
    const functions = [...exports.keys()].filter((name) => this.#isFunction(name));
    const hoisted = new Set(functions.flatMap((name) => exports.get(name)!));
    const refresh = [...this.#observed].map((name) => `try {${this.publish(name)} } catch {}`);
    return [
      COMMONJS_START,
      isModule || isAlwaysModule || isAlwaysStrict ? '"use strict";' : '',
      `${TAKE_LOADER}const $require = require, $exports = exports;`,
      (isModule || isAlwaysModule) && !assignsExports ? `${LOADER}.helpers.markAsModule(exports);` : '',
      ...exportedNames.filter((name) => !hoisted.has(name)).map((name) => `${this.#slot(name)} = void 0;`),
      awaits ? `${LOADER}.completion = (async () => {` : this.#hidesWrapper() ? '(() => {' : '',
      ...functions.map((name) => this.publish(name)),
      refresh.length > 0 ? `function $observe(value) { ${refresh.join('')} return value; }` : '',
    ].join('');
  }

  epilogue(awaits: boolean): string {
    return `${announceClasses(this.#scope, LOADER)}${awaits || this.#hidesWrapper() ? '\n})();' : ''}${COMMONJS_END}`;
  }

  #aliasOfExport(name: string, exported: readonly string[]): Alias {
    const isProperty = this.#syntax.exportedVariables.has(name);
    if (isProperty && exported.length === 1) return { read: () => this.#slot(name), isProperty };
    return { read: () => name, observe: () => (this.#observed.add(name), '$observe') };
  }

  #importName(): string {
    if (!this.#settings.requiresOnImport) return 'import';
    return this.#settings.esModuleInterop ? 'requireNamespace' : 'requireLater';
  }

  #read(request: Request, imported: string): string {
    return this.#variables.get(request) + (imported === NAMESPACE ? '' : propertyAccess(imported));
  }

  #slot(exported: string): string {
    return (this.#syntax.unlisted.has(exported) ? `${LOADER}.unlisted` : '$exports') + propertyAccess(exported);
  }

  #isFunction(name: string): boolean {
    const declarations = this.#scope.declarationsOf(name);
    if (declarations.length > 0) return declarations.some(({ type }) => type === 'FunctionDeclaration');
    return name === this.#syntax.defaultName && this.#syntax.hasAnonymousFunction;
  }

  /** Code that was written as an ES module may declare its own `require` or `__dirname`. */
  #hidesWrapper(): boolean {
    return COMMONJS_NAMES.some((name) => this.#scope.values.has(name));
  }
}
