import type { ExportSpecifier, Node, Program } from 'oxc-parser';
import { nameOf } from '../facts/syntax.js';

/** A name that a module hands on from another, without saying whether it is a type. */
export type PassedOn = [exported: string, specifier: string, imported: string];

/** TypeScript lets a module pass a type on as if it were a value, which only a look at the other module reveals. */
export function outlineExports(program: Program): { types: string[]; passedOn: PassedOn[] } {
  const imported = importedNames(program);
  const types = typeOnlyNames(program);
  const outline = { types: [] as string[], passedOn: [] as PassedOn[] };
  for (const statement of program.body) {
    if (statement.type !== 'ExportNamedDeclaration') continue;
    const declared = statement.declaration && typeNameOf(statement.declaration);
    if (declared && types.has(declared)) outline.types.push(declared);
    for (const { local, exported, exportKind } of statement.specifiers) {
      const origin = statement.source
        ? ([statement.source.value, nameOf(local)] as const)
        : imported.get(nameOf(local));
      const isType =
        statement.exportKind === 'type' || exportKind === 'type' || (!statement.source && types.has(nameOf(local)));
      if (isType) outline.types.push(nameOf(exported));
      else if (origin) outline.passedOn.push([nameOf(exported), ...origin]);
    }
  }
  return outline;
}

/** The places where a module exports these names in braces. */
export function exportSpecifiersOf(program: Program, names: readonly string[]): ExportSpecifier[] {
  const all = program.body.flatMap((statement) =>
    statement.type === 'ExportNamedDeclaration' ? statement.specifiers : [],
  );
  return all.filter(({ exported }) => names.includes(nameOf(exported)));
}

function importedNames(program: Program): Map<string, readonly [specifier: string, imported: string]> {
  const names = new Map<string, readonly [string, string]>();
  for (const statement of program.body) {
    if (statement.type !== 'ImportDeclaration') continue;
    for (const part of statement.specifiers) {
      if (part.type === 'ImportSpecifier') names.set(part.local.name, [statement.source.value, nameOf(part.imported)]);
    }
  }
  return names;
}

/** A type may share its name with a value, and then the name counts as the value's. */
function typeOnlyNames(program: Program): Set<string> {
  const declarations = program.body.map((node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node);
  const names = new Set(declarations.flatMap((node) => typeNameOf(node) ?? []));
  for (const statement of program.body) {
    if (statement.type !== 'ImportDeclaration') continue;
    for (const part of statement.specifiers) {
      if (statement.importKind === 'type' || ('importKind' in part && part.importKind === 'type'))
        names.add(part.local.name);
    }
  }
  for (const node of declarations) {
    if (typeNameOf(node) !== undefined) continue;
    const bound: Node[] = node.type === 'VariableDeclaration' ? node.declarations : [node];
    for (const each of bound) if ('id' in each && each.id?.type === 'Identifier') names.delete(each.id.name);
  }
  return names;
}

function typeNameOf(node: Node): string | undefined {
  return node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration' ? node.id.name : undefined;
}
