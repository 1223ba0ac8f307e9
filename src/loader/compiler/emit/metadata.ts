// What `emitDecoratorMetadata` writes for a type, by tsc's rules.

import type { Node, TSEnumDeclaration, TSLiteral, TSType } from 'oxc-parser';
import { dottedNameOf } from '../../../scan/facts/syntax.js';
import type { DesignType, TypeMeaning } from '../questions.js';
import type { Emission } from './emission.js';
import type { Scope } from './scope.js';

/** A design type, or a name that is or may be a class. */
type Serialized = DesignType | { readonly name: string; readonly meaning: TypeMeaning };

const BY_SYNTAX: Partial<Record<TSType['type'], DesignType>> = {
  TSVoidKeyword: 'void 0',
  TSUndefinedKeyword: 'void 0',
  TSNullKeyword: 'void 0',
  TSNeverKeyword: 'void 0',
  TSFunctionType: 'Function',
  TSConstructorType: 'Function',
  TSArrayType: 'Array',
  TSTupleType: 'Array',
  TSBooleanKeyword: 'Boolean',
  TSStringKeyword: 'String',
  TSTemplateLiteralType: 'String',
  TSNumberKeyword: 'Number',
  TSBigIntKeyword: 'BigInt',
  TSSymbolKeyword: 'Symbol',
};

const CLASS: TypeMeaning = { isClass: true, otherwise: 'Object' };

/** The expression for a type's metadata. */
export function designTypeOf(type: TSType | undefined, e: Emission): string {
  if (type === undefined) return 'Object';
  const serialized = serialize(type, e, new Set());
  keepImportOf(type, e);
  if (typeof serialized === 'string') return serialized;
  const { name, meaning } = serialized;
  if (meaning.isClass === true) return e.reference(name);

  const [root] = name.split('.') as [string];
  const imported = e.syntax.imports.get(root);
  const wasUsed = imported?.used;
  const object = e.reference(root);
  if (imported !== undefined && wasUsed !== true) imported.used = 'perhaps';
  const value = object + name.slice(root.length).replaceAll('.', '?.');
  return `(typeof ${object} !== "undefined" && typeof ${value} === "function" ? ${value} : ${meaning.otherwise})`;
}

/** `underway` holds the local aliases and type parameters that led here. */
function serialize(type: TSType, e: Emission, underway: Set<Node>): Serialized {
  switch (type.type) {
    case 'TSTypeReference':
      return serializeName(dottedNameOf(type.typeName) ?? 'Object', e, underway);
    case 'TSLiteralType':
      return typeOfLiteral(type.literal);
    case 'TSTypePredicate':
      return type.asserts ? 'void 0' : 'Boolean';
    case 'TSTypeOperator':
      return type.operator === 'readonly' ? serialize(type.typeAnnotation, e, underway) : 'Object';
    case 'TSUnionType':
    case 'TSIntersectionType':
    case 'TSConditionalType':
      return serializeParts(type, e, underway);
    default:
      return BY_SYNTAX[type.type] ?? 'Object';
  }
}

/** Parts that all come to the same are that; otherwise the whole is an object. */
function serializeParts(type: TSType, e: Emission, underway: Set<Node>): Serialized {
  const isIntersection = type.type === 'TSIntersectionType';
  let common: Serialized | undefined;
  for (const part of partsOf(type, e)) {
    if (part.type === 'TSNeverKeyword' && isIntersection) return 'void 0';
    if (part.type === 'TSNeverKeyword' || (part.type === 'TSUnknownKeyword' && isIntersection)) continue;
    const serialized = serialize(part, e, underway);
    if (serialized === 'Object' || (common !== undefined && textOf(common) !== textOf(serialized))) return 'Object';
    common ??= serialized;
  }
  return common ?? 'void 0';
}

function partsOf(type: TSType, { options }: Emission): TSType[] {
  const isMany = type.type === 'TSUnionType' || type.type === 'TSIntersectionType';
  const parts = isMany ? type.types : type.type === 'TSConditionalType' ? [type.trueType, type.falseType] : [];
  const isNullish = (part: TSType): boolean => part.type === 'TSNullKeyword' || part.type === 'TSUndefinedKeyword';
  return options.strictNullChecks ? parts : parts.filter((part) => !isNullish(part));
}

function serializeName(name: string, e: Emission, underway: Set<Node>): Serialized {
  const [root] = name.split('.') as [string];
  const found = findDeclaration(root, e.scope);
  if (found !== undefined && root === name) {
    const { declaration, scope } = found;
    if (declaration.type === 'ClassDeclaration' && !declaration.declare) return { name, meaning: CLASS };
    if (scope.prefix === undefined) return serializeLocal(declaration, e, underway);
  }
  const owner = found?.scope ?? e.scope.find(root);
  const meaning = e.questions.typeMeaning((owner?.prefix ?? '') + name);
  if (meaning.isClass === false) return meaning.otherwise;
  // tsc describes a class that may not be used as a value by what it is.
  if (found === undefined && e.syntax.isTypeImport(root)) return meaning.isClass === true ? 'Function' : 'Object';
  return { name, meaning };
}

/** What is declared inside a function is not known to the linker. */
function serializeLocal(declaration: Node, e: Emission, underway: Set<Node>): DesignType {
  if (declaration.type === 'TSEnumDeclaration') return typeOfEnum(declaration);
  if (declaration.type === 'TSInterfaceDeclaration')
    return declaration.body.body.some(({ type }) => type === 'TSCallSignatureDeclaration') ? 'Function' : 'Object';
  const isAlias = declaration.type === 'TSTypeAliasDeclaration';
  const target = isAlias
    ? declaration.typeAnnotation
    : declaration.type === 'TSTypeParameter' && declaration.constraint;
  if (!target || underway.has(declaration)) return 'Object';
  const serialized = serialize(target, e, new Set(underway).add(declaration));
  const isObject = typeof serialized !== 'string' || (!isAlias && ['Array', 'Function'].includes(serialized));
  return isObject ? 'Object' : serialized;
}

function findDeclaration(name: string, start: Scope): { declaration: Node; scope: Scope } | undefined {
  for (let scope: Scope | undefined = start; scope !== undefined; scope = scope.parent) {
    const all = scope.declarationsOf(name).filter(({ type }) => type !== 'FunctionDeclaration');
    const declaration = all.find(({ type }) => type === 'ClassDeclaration') ?? all[0];
    if (declaration !== undefined) return { declaration, scope };
  }
  return undefined;
}

/** tsc keeps the import of any value that such a type names, even if it writes `String` for it. */
function keepImportOf(type: TSType, e: Emission): void {
  const root = soleNameIn(type, e)?.split('.')[0];
  const imported = root === undefined || findDeclaration(root, e.scope) ? undefined : e.syntax.imports.get(root);
  if (imported !== undefined && e.questions.isValue(imported.local)) imported.request.isAlwaysKept = true;
}

function soleNameIn(type: TSType, e: Emission): string | undefined {
  if (type.type === 'TSTypeReference') return dottedNameOf(type.typeName);
  const parts = partsOf(type, e).filter((part) => part.type !== 'TSNeverKeyword');
  const names = new Set(parts.map((part) => soleNameIn(part, e)));
  return names.size === 1 ? [...names][0] : undefined;
}

function typeOfLiteral(literal: TSLiteral): DesignType {
  if (literal.type === 'TemplateLiteral') return 'String';
  const { value } = (literal.type === 'Literal' ? literal : literal.argument) as { value?: unknown };
  const types: Record<string, DesignType> = {
    string: 'String',
    number: 'Number',
    bigint: 'BigInt',
    boolean: 'Boolean',
  };
  return types[typeof value] ?? 'void 0';
}

function typeOfEnum({ body }: TSEnumDeclaration): DesignType {
  const texts = body.members.filter(
    ({ initializer }) => typeof (initializer as { value?: unknown })?.value === 'string',
  );
  return texts.length === 0 ? 'Number' : texts.length === body.members.length ? 'String' : 'Object';
}

function textOf(serialized: Serialized): string {
  return typeof serialized === 'string' ? serialized : serialized.name;
}
