// Enums and namespaces, as the functions that tsc writes for them.

import type { Node, TSEnumDeclaration, TSEnumMember, TSImportEqualsDeclaration, TSModuleDeclaration } from 'oxc-parser';
import { dottedNameOf, keyOf, stringOf } from '../../../scan/facts/syntax.js';
import { namesBoundBy, pathOfNamespace } from '../../../scan/facts/bound-names.js';
import { declarationIn, isOnlyType } from './declared-names.js';
import type { Emission, Exporter } from './emission.js';
import { propertyAccess } from './output.js';
import type { Scope } from './scope.js';

/** What all blocks of each enum or namespace export, by its dotted name. */
type Members = Map<string, Set<string>>;

const membersByScope = new WeakMap<Scope, Members>();

export function emitEnum(node: TSEnumDeclaration, statement: Node, e: Emission): void {
  const { out, scope: outer } = e;
  const { name } = node.id;
  const object = `${name}$`;
  const path = (outer.prefix ?? '') + name;
  out.replace(statement.start, node.body.start, `${declareOnce(name, node, e)}(function (${object}) `);
  out.copyTo(node.body.start + 1);
  e.enter('block', []);
  aliasMembers(membersIn(outer).get(path), object, e);

  let next = '0';
  for (const member of node.body.members) {
    const key = JSON.stringify(nameOfMember(member));
    const slot = `${object}[${key}]`;
    const { initializer } = member;
    const literal = initializer?.type === 'Literal' ? initializer : undefined;
    out.copyTo(member.start);
    if (typeof literal?.value === 'string') out.write(`${slot} = ${JSON.stringify(literal.value)};`);
    else if (initializer === null || literal) out.write(`${object}[${slot} = ${literal?.raw ?? next}] = ${key};`);
    else {
      // tsc works the value out while compiling, so it is there even if the other module has not run yet.
      const mayImport = outer.prefix !== undefined && mentionsImport(initializer, e);
      const value = mayImport ? e.questions.enumMembers(path)?.[nameOfMember(member)] : undefined;
      out.write(`if (typeof (${slot} = ${value === undefined ? '' : `true ? ${literalOf(value)} : `}`);
      e.emitMoved(initializer);
      out.write(`) !== "string") ${object}[${slot}] = ${key};`);
    }
    next = `${slot} + 1`;
    const after = out.tokenAt(member.end);
    out.erase(member.start, out.text[after] === ',' ? after + 1 : member.end);
  }
  e.scope = outer;
  out.insert(node.end, `)(${objectOf(name, e)});`);
}

export function emitNamespace(node: TSModuleDeclaration, statement: Node, e: Emission): void {
  const { out, scope: outer, exporter } = e;
  const path = pathOfNamespace(node);
  const body = node.body!;
  let [opening, closing] = ['', ''];
  path.forEach((name, depth) => {
    const prefix = `${e.scope.prefix ?? ''}${name}.`;
    // The depth keeps it apart from a namespace or class of the same name inside.
    const object = `${name}$${prefix.split('.').length}`;
    const isLast = depth === path.length - 1;
    opening += `${depth === 0 ? declareOnce(name, node, e) : `let ${name}; `}(function (${object}) ${isLast ? '' : '{ '}`;
    closing = `${isLast ? '' : ' }'})(${objectOf(name, e)});${closing}`;
    const statements = isLast ? body.body : [];
    const scope = e.enter('namespace', statements, prefix);
    const own = exportsOf(statements);
    const members = [...(membersIn(scope).get(prefix.slice(0, -1)) ?? [])];
    const isProperty = (member: string): boolean =>
      own.get(member) === 'VariableDeclaration' || !scope.values.has(member);
    aliasMembers(members.filter(isProperty), object, e);
    e.exporter = exporterOf(object, isLast ? own : new Set([path[depth + 1]!]));
  });
  out.replace(statement.start, body.start, opening);
  aliasImportEquals(body.body, e);
  e.emitStatements(body.body);
  out.insert(node.end, closing);
  e.scope = outer;
  e.exporter = exporter;
}

/** What `import name = …` stands for, once that has been used. */
const importedValues = new WeakMap<Node, string>();

/** Like any import, `import a = b.c` and `import a = require('b')` are dropped unless `a` is used as a value. */
export function aliasImportEquals(statements: readonly Node[], e: Emission): void {
  const { scope } = e;
  for (const statement of statements) {
    const node = declarationIn(statement);
    if (node.type !== 'TSImportEqualsDeclaration' || isOnlyType(node)) continue;
    const { name } = node.id;
    const read = (): string => {
      if (importedValues.has(node)) return name;
      const inner = e.scope;
      e.scope = scope;
      importedValues.set(node, name).set(node, valueOf(node, e));
      e.scope = inner;
      return name;
    };
    e.setAlias(name, { read });
  }
}

export function emitImportEquals(node: TSImportEqualsDeclaration, statement: Node, e: Emission): void {
  const { name } = node.id;
  const isValue = (): boolean => e.questions.isValue((e.scope.prefix ?? '') + name);
  const isExported = e.scope.kind === 'module' ? e.syntax.exports.has(name) : statement !== node && isValue();
  if (isExported || (e.options.keepsImports && isValue())) e.reference(name);
  const published = isExported ? (e.exporter?.publish(name) ?? '') : '';
  e.out.replace(statement.start, statement.end, () =>
    importedValues.has(node) ? `const ${name} = ${importedValues.get(node)};${published}` : ';',
  );
}

export function literalOf(value: string | number): string {
  return typeof value === 'string' ? JSON.stringify(value) : `(${Object.is(value, -0) ? '-0' : value})`;
}

function valueOf({ moduleReference }: TSImportEqualsDeclaration, e: Emission): string {
  return moduleReference.type === 'TSExternalModuleReference'
    ? e.form.require(moduleReference.expression.value)
    : e.reference(dottedNameOf(moduleReference)!);
}

/** A later block adds to the object of an earlier one, or to a class or function. */
function declareOnce(name: string, node: Node, { scope }: Emission): string {
  const first = scope.declarationsOf(name).find((declaration) => !isOnlyType(declaration));
  return first === node ? `${scope.kind === 'module' ? 'var' : 'let'} ${name}; ` : ';';
}

function objectOf(name: string, { scope, exporter }: Emission): string {
  return scope.prefix === undefined ? `${name} ||= {}` : exporter!.objectOf(name);
}

function exporterOf(object: string, exported: { has(name: string): boolean }): Exporter {
  return {
    publish: (name) => (exported.has(name) ? ` ${object}.${name} = ${name};` : ''),
    objectOf: (name) => (exported.has(name) ? `${name} = ${object}.${name} ||= {}` : `${name} ||= {}`),
  };
}

function aliasMembers(names: Iterable<string> | undefined, object: string, e: Emission): void {
  for (const name of names ?? []) e.setAlias(name, { read: () => object + propertyAccess(name) });
}

/** The kind of declaration, by the exported name. */
function exportsOf(statements: readonly Node[]): Map<string, Node['type']> {
  const declarations = statements.flatMap((statement) =>
    statement.type === 'ExportNamedDeclaration' && statement.declaration ? statement.declaration : [],
  );
  const values = declarations.filter((node) => node.type === 'VariableDeclaration' || !isOnlyType(node));
  return new Map(values.flatMap((node) => namesBoundBy(node).map((name) => [name, node.type] as const)));
}

function membersIn(scope: Scope): Members {
  if (scope.kind === 'namespace') return membersIn(scope.parent!);
  let members = membersByScope.get(scope);
  if (members === undefined) membersByScope.set(scope, (members = collectMembers(scope.nodes, '', new Map())));
  return members;
}

function collectMembers(statements: readonly (Node | null)[], prefix: string, members: Members): Members {
  const add = (path: string, names: Iterable<string>): unknown =>
    members.set(path, new Set([...(members.get(path) ?? []), ...names]));
  for (const statement of statements) {
    const node = statement && declarationIn(statement);
    if (node?.type === 'TSEnumDeclaration') add(prefix + node.id.name, node.body.members.map(nameOfMember));
    if (node?.type !== 'TSModuleDeclaration' || isOnlyType(node)) continue;
    const path = pathOfNamespace(node as TSModuleDeclaration);
    const { body } = node.body!;
    path.forEach((_, depth) => {
      const names = depth === path.length - 1 ? exportsOf(body).keys() : [path[depth + 1]!];
      add(prefix + path.slice(0, depth + 1).join('.'), names);
    });
    collectMembers(body, `${prefix}${path.join('.')}.`, members);
  }
  return members;
}

function nameOfMember({ id }: TSEnumMember): string {
  return id.type === 'TemplateLiteral' ? id.quasis[0]!.value.cooked! : (stringOf(id) ?? keyOf(id, false)!);
}

function mentionsImport({ start, end }: Node, { out, syntax }: Emission): boolean {
  const words = out.text.slice(start, end).match(/[\p{ID_Continue}$]+/gu) ?? [];
  return words.some((word) => syntax.imports.has(word));
}
