import type { Node } from 'oxc-parser';
import { NONE } from '../../../model/basics.js';
import { namesBoundBy } from '../../../scan/facts/bound-names.js';
import { declarationIn, hoistedFrom, isOnlyType } from './declared-names.js';

/** How a name is written where it is not a plain variable of the output: an import, or a member of a namespace. */
export interface Alias {
  /** The expression that reads it. Calling this counts as a use. */
  read(): string;
  /** The expression is a property, whose object must not become the `this` of a call. */
  readonly isProperty?: boolean;
  /** What is assigned in its place, if not the same expression. */
  readonly target?: string;
  /** Returns a function's name. Each assignment is passed through that, so that importers see the new value. */
  readonly observe?: () => string;
}

export type ScopeKind = 'module' | 'namespace' | 'function' | 'block';

/** The names of one scope. They are collected at the first question, which most scopes never get. */
export class Scope {
  #aliases: Map<string, Alias> | undefined;
  #values: Set<string> | undefined;
  #declarations: Map<string, Node[]> | undefined;

  constructor(
    readonly parent: Scope | undefined,
    readonly kind: ScopeKind,
    /** Statements, parameters or type parameters. */
    readonly nodes: readonly (Node | null)[],
    /** The namespaces around it, each followed by a dot. Undefined inside a function, where the linker sees nothing. */
    readonly prefix?: string,
  ) {}

  get values(): ReadonlySet<string> {
    if (this.#values !== undefined) return this.#values;
    const names: string[] = [];
    for (const node of this.nodes) {
      const declaration = node && declarationIn(node);
      if (declaration === null || isOnlyType(declaration)) continue;
      if (this.kind === 'block' && declaration.type === 'VariableDeclaration' && declaration.kind === 'var') continue;
      if (declaration === node || node!.type === 'ExportNamedDeclaration' || declaration.type.endsWith('Declaration'))
        namesBoundBy(declaration, names);
      if (this.kind !== 'block' && declaration.type !== 'VariableDeclaration') hoistedFrom(declaration, names);
    }
    return (this.#values = new Set(names));
  }

  /** Classes, enums, namespaces, functions, types and type parameters of this name, in their order. */
  declarationsOf(name: string): readonly Node[] {
    if (this.#declarations === undefined) {
      this.#declarations = new Map();
      for (const node of this.nodes) if (node !== null) this.#addDeclaration(declarationIn(node));
    }
    return this.#declarations.get(name) ?? NONE;
  }

  setAlias(name: string, alias: Alias): void {
    (this.#aliases ??= new Map()).set(name, alias);
  }

  aliasOf(name: string): Alias | undefined {
    return this.#aliases?.get(name);
  }

  /** The nearest scope that has a value of this name. */
  find(name: string): Scope | undefined {
    // oxlint-disable-next-line typescript/no-this-alias
    let scope: Scope | undefined = this;
    while (scope !== undefined && !scope.#aliases?.has(name) && !scope.values.has(name)) scope = scope.parent;
    return scope;
  }

  #addDeclaration(node: Node): void {
    const isType = node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration';
    if (!isType && node.type !== 'TSTypeParameter' && !('id' in node && node.type.endsWith('Declaration'))) return;
    const [name] = isType ? [node.id.name] : node.type === 'TSTypeParameter' ? [node.name.name] : namesBoundBy(node);
    if (name !== undefined) this.#declarations!.set(name, [...(this.#declarations!.get(name) ?? NONE), node]);
  }
}
