import { DEFAULT_EXPORT, type ModuleForm } from '../emit/emission.js';
import { isKept, type ModuleSyntax, NAMESPACE, type Request } from '../emit/module-syntax.js';
import type { Alias, Scope } from '../emit/scope.js';

/** An ES module that stays one, for a bundler or for esbuild to go on with. */
export class StandardForm implements ModuleForm {
  readonly aliases = new Map<string, Alias>();
  readonly namesDefault = true;
  readonly #syntax: ModuleSyntax;

  /** `helpers` gives the expression by which the code will reach them. */
  constructor(
    syntax: ModuleSyntax,
    scope: Scope,
    readonly helpers: () => string,
  ) {
    this.#syntax = syntax;
    for (const binding of syntax.imports.values()) {
      const read = (): string => ((binding.used = true), binding.local);
      if (!scope.values.has(binding.local)) this.aliases.set(binding.local, { read });
    }
  }

  meta = (): undefined => undefined;
  importFunction = (): undefined => undefined;
  publish = (): string => '';
  objectOf = (name: string): string => `${name} ||= {}`;
  require = (specifier: string): string => `require(${JSON.stringify(specifier)})`;

  request(request: Request): string {
    if (!isKept(request)) return '';
    const { specifier, attributes, bindings, reexports, isStar } = request;
    const pairs = attributes.map(({ key, value }) => `${'name' in key ? key.name : key.raw}: ${value.raw}`);
    const from = `${JSON.stringify(specifier)}${pairs.length > 0 ? ` with { ${pairs.join(', ')} }` : ''};`;
    const clause = (imported: string, as: string): string =>
      imported === NAMESPACE ? `* as ${as}` : `{ ${nameOf(imported)} as ${as} }`;
    const statements = [
      ...bindings
        .filter(({ used }) => used)
        .map(({ imported, local }) => `import ${clause(imported, local)} from ${from}`),
      ...reexports.map(([exported, imported]) => `export ${clause(imported, nameOf(exported))} from ${from}`),
      ...(isStar ? [`export * from ${from}`] : []),
    ];
    return statements.join(' ') || `import ${from}`;
  }

  prologue(): string {
    return this.#syntax.hasAnonymousFunction
      ? `Object.defineProperty(${DEFAULT_EXPORT}, "name", { value: "default" });`
      : '';
  }

  epilogue(): string {
    const { exports, isModule, assignsExports } = this.#syntax;
    const names = [...exports].flatMap(([local, exported]) => exported.map((name) => `${local} as ${nameOf(name)}`));
    return isModule && !assignsExports ? `\n;export { ${names.join(', ')} };` : '';
  }
}

function nameOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}
