import type { Decorator, Node } from 'oxc-parser';
import type { CompilerOptions } from '../../../scan/resolution/compiler-options.js';
import type { Questions } from '../questions.js';
import type { ModuleSyntax, Request } from './module-syntax.js';
import type { Output } from './output.js';
import type { Alias, Scope, ScopeKind } from './scope.js';

/** The variable through which compiled code reaches the loader. */
export const LOADER = '$roastery';

/** Holds a default export that has no name of its own. */
export const DEFAULT_EXPORT = 'default_1';

/** Gives what a module or a namespace declares to the outside. */
export interface Exporter {
  /** The statements that follow the declaration of this name. */
  publish(name: string): string;
  /** What an enum or a namespace is handed as its object. */
  objectOf(name: string): string;
}

/** How imports and exports are written: as CommonJS, as the function that stands for an ES module, or as they are. */
export interface ModuleForm extends Exporter {
  /** By the local name. */
  readonly aliases: ReadonlyMap<string, Alias>;
  /** An expression for the object that has `standardDecorators`. */
  helpers(): string;
  /** In place of `import.meta`, and of the `import` of a call. Undefined where Node's own are right. */
  meta(): string | undefined;
  importFunction(): string | undefined;
  /** The expression for `import name = require(specifier)`. */
  require(specifier: string): string;
  /** Where imports are not written as they were: an expression that is true if this one will never change. */
  isFinal?(local: string): string;
  /** A default export without a name is called `default`, and not by its variable. */
  readonly namesDefault: boolean;
  /** In place of the statement that makes the request. Like the next two, it is asked once the module has been seen. */
  request(request: Request): string;
  prologue(awaits: boolean): string;
  epilogue(awaits: boolean): string;
}

/** What the parts of the emitter share while one module is compiled. */
export interface Emission {
  readonly out: Output;
  readonly options: CompilerOptions;
  readonly questions: Questions;
  readonly syntax: ModuleSyntax;
  readonly form: ModuleForm;
  readonly isTypeScript: boolean;
  scope: Scope;
  exporter: Exporter | undefined;
  /** In place of `this`, in the static parts of a class that a decorator may replace. */
  thisText: string | undefined;
  /** It has syntax that is left for esbuild to lower. */
  needsLowering: boolean;
  /** What is written after a statement: a constructor's assignments after its `super()`. */
  readonly sequels: Map<Node, () => void>;
  /** What is written at the end of the module. */
  readonly lastly: Set<(emission: Emission) => void>;
  /** The variables that hold computed keys which are needed more than once, by their members. */
  readonly keys: Map<Node, string>;
  /** A decorator's expression is being emitted. */
  isInDecorator: boolean;
  emit(node: Node | null): void;
  emitStatements(statements: readonly Node[]): void;
  /** A pattern that declares names. */
  emitBinding(pattern: Node): void;
  /** Emits an expression from elsewhere in the source at the present place, in parentheses. */
  emitMoved(expression: Node): void;
  /** Makes a new scope the present one. The caller puts the parent back. */
  enter(kind: ScopeKind, nodes: readonly (Node | null)[], prefix?: string): Scope;
  /** In the present scope. */
  setAlias(name: string, alias: Alias): void;
  aliasOf(name: string): Alias | undefined;
  /** The expression that reads a dotted name here. */
  reference(name: string): string;
  /** For a name that may be or hold a const enum, the `prefix` of the scope that declares it. */
  prefixOfPossibleEnum(name: string): string | undefined;
  /** roastery's own decorators do nothing at run time. They are dropped, so what they name need not be imported. */
  isOwn(decorator: Decorator): boolean;
}

/** What a call of `import()` falls back on where there is no loader. */
export const NATIVE_IMPORT = '(specifier, options) => import(specifier, options)';
