import type { Node } from 'oxc-parser';
import { keyOf } from '../../../scan/facts/syntax.js';
import { walkSyntax } from '../../../scan/outline/syntax-walk.js';
import { DEFAULT_EXPORT, LOADER, type ModuleForm } from '../emit/emission.js';
import { isKept, type ModuleSyntax, NAMESPACE, type Request } from '../emit/module-syntax.js';
import type { Alias, Scope } from '../emit/scope.js';
import { announceClasses, COMMONJS_NAMES, MODULE_BODY_START } from './wrappers.js';

export type Read = () => unknown;

/** What the function of an ES module hands over before it runs. A request is an index; a name of null is the namespace. */
export interface Shape {
  /** Runs of two: the name, and the function that reads it. */
  readonly exports?: readonly (string | Read)[];
  /** The exports that are assigned somewhere. */
  readonly live?: readonly string[];
  readonly unlisted?: readonly string[];
  /** Runs of two: the request, and the name. A request that is complemented need not have that name. */
  readonly imports?: readonly (number | string | null)[];
  /** Takes the function that reads each of `imports`. */
  bind?(reads: readonly Read[]): void;
  readonly reexports?: readonly (readonly [exported: string, request: number, imported: string | null])[];
  readonly stars?: readonly number[];
}

export interface FunctionSettings {
  /** It is the application's own, so its classes may be beans. */
  readonly isSource: boolean;
  /** It lies in a CommonJS package, and may use `require` and its like. */
  readonly expectsCommonJs: boolean;
  readonly text: string;
}

/**
 * An ES module as a generator function, which V8 can keep in a code cache. Up to its `yield` it describes itself, with
 * its functions already hoisted. Each import is a function that reads the other module's variable, so it stays live.
 */
export class FunctionForm implements ModuleForm {
  readonly aliases = new Map<string, Alias>();
  readonly namesDefault = true;
  readonly #syntax: ModuleSyntax;
  readonly #scope: Scope;
  readonly #settings: FunctionSettings;
  readonly #assigned = new Set<string>();
  /** Which of `module` and `exports` it uses without declaring them. */
  readonly #freeNames = new Set<string>();
  #requires = false;

  constructor(syntax: ModuleSyntax, scope: Scope, settings: FunctionSettings) {
    this.#syntax = syntax;
    this.#scope = scope;
    this.#settings = settings;
    for (const name of syntax.exports.keys()) {
      const observe = (): string => (this.#assigned.add(name), `${LOADER}.observe`);
      this.aliases.set(name, { read: () => name, observe });
    }
    for (const binding of syntax.imports.values()) {
      const read = (): string => ((binding.used = true), `${binding.local}()`);
      if (!scope.values.has(binding.local)) this.aliases.set(binding.local, { read, target: `${LOADER}.constant` });
    }
    for (const name of settings.expectsCommonJs ? ['module', 'exports'] : []) {
      const read = (): string => (this.#freeNames.add(name), name);
      if (!scope.values.has(name) && !syntax.imports.has(name)) this.aliases.set(name, { read });
    }
  }

  helpers = (): string => `${LOADER}.helpers`;
  meta = (): string => `${LOADER}.meta`;
  importFunction = (): string => `${LOADER}.import`;
  isFinal = (local: string): string => `${LOADER}.isFinal(${local})`;
  publish = (): string => '';
  objectOf = (name: string): string => `${name} ||= {}`;
  request = (): string => '';

  require(specifier: string): string {
    this.#requires = true;
    return `$require(${JSON.stringify(specifier)})`;
  }

  prologue(awaits: boolean): string {
    const { imports, hasAnonymousFunction } = this.#syntax;
    const locals = [...imports.values()].filter(({ used }) => used).map(({ local }) => local);
    const assignsModule = this.#assignsModule();
    return [
      `(${awaits ? 'async ' : ''}function* (${LOADER}) {"use strict";`,
      locals.length > 0 ? `var ${locals.join(',')};` : '',
      this.#commonJsVariables(assignsModule),
      hasAnonymousFunction ? `${LOADER}.helpers.nameDefault(${DEFAULT_EXPORT});` : '',
      `${LOADER}.define({${this.#shape(locals, assignsModule).join(',')}});${MODULE_BODY_START}`,
    ].join('');
  }

  epilogue(): string {
    return `${this.#settings.isSource ? announceClasses(this.#scope, LOADER) : ''}\n})`;
  }

  #shape(locals: readonly string[], assignsModule: boolean): string[] {
    const { exports, imports, unlisted } = this.#syntax;
    const requests = [...this.#syntax.requests.values()].filter(isKept);
    const indices = new Map<Request, number>(requests.map((request, index) => [request, index]));
    const quote = (name: string): string => (name === NAMESPACE ? 'null' : JSON.stringify(name));
    const list = (key: keyof Shape, items: readonly unknown[]): string[] =>
      items.length > 0 ? [`${key}:[${items.join()}]`] : [];
    const importOf = (local: string): string => {
      const { request, imported, used } = imports.get(local)!;
      return `${used === 'perhaps' ? ~indices.get(request)! : indices.get(request)},${quote(imported)}`;
    };
    const reads = [...exports].flatMap(([local, names]) => names.map((name) => `${quote(name)},()=>${local}`));
    if (assignsModule) reads.push('"default",()=>module.exports');
    return [
      ...list('exports', reads),
      ...list(
        'live',
        [...this.#assigned].flatMap((local) => exports.get(local)!.map(quote)),
      ),
      ...list('unlisted', [...unlisted].map(quote)),
      ...list('imports', locals.map(importOf)),
      ...(locals.length > 0
        ? [`bind($reads){${locals.map((local, index) => `${local}=$reads[${index}]`).join(';')}}`]
        : []),
      ...list(
        'reexports',
        requests.flatMap(({ reexports }, index) =>
          reexports.map(([exported, imported]) => `[${quote(exported)},${index},${quote(imported)}]`),
        ),
      ),
      ...list(
        'stars',
        requests.flatMap(({ isStar }, index) => (isStar ? index : [])),
      ),
    ];
  }

  #commonJsVariables(assignsModule: boolean): string {
    const { expectsCommonJs, text } = this.#settings;
    const mentioned = expectsCommonJs
      ? ['require', '__filename', '__dirname'].filter((name) => text.includes(name))
      : [];
    const wanted = COMMONJS_NAMES.filter(
      (name) => mentioned.includes(name) || (/^(?:module|exports)$/.test(name) && assignsModule),
    );
    const names = wanted.filter((name) => !this.#scope.values.has(name) && !this.#syntax.imports.get(name)?.used);
    if (this.#requires) names.push('require: $require');
    return names.length === 0 ? '' : `var {${names.join(',')}} = ${LOADER}.commonJs();`;
  }

  /** It has no exports but what it puts into `module.exports`, which then is its default. */
  #assignsModule(): boolean {
    const { assignsExports, exports, exportedNames } = this.#syntax;
    const exportsNothing = exports.size === 0 && exportedNames.length === 0 && !this.#scope.values.has('module');
    if (!exportsNothing) return false;
    if (assignsExports || this.#freeNames.has('exports')) return true;
    return this.#freeNames.has('module') && this.#scope.nodes.some((statement) => hasExportsMember(statement!));
  }
}

/** The member of any object counts, because `module` may have been handed on under another name. */
function hasExportsMember(statement: Node): boolean {
  let found = false;
  walkSyntax(statement, (node) => {
    found ||= node.type === 'MemberExpression' && keyOf(node.property, node.computed) === 'exports';
    return !found;
  });
  return found;
}
