// Answers the compiler's questions about other modules from the linker's facts, as tsc's checker would.

import { requireLibrary } from '../../model/libraries.js';
import type { Type } from '../../model/types.js';
import { unpack } from '../../scan/facts/format.js';
import { providersOf } from '../../scan/link/barrels.js';
import type { Entity, External } from '../../scan/link/entities.js';
import { LinkedDeclaration } from '../../scan/link/linked-declaration.js';
import { memberOf, resolveName, resolvePath, wholeOf } from '../../scan/link/names.js';
import type { Binding, Scope } from '../../scan/link/scope.js';
import type { CompilerOptions } from '../../scan/resolution/compiler-options.js';
import type { DesignType, EnumMembers, Questions, TypeMeaning } from '../compiler/questions.js';

const CLASS: TypeMeaning = { isClass: true, otherwise: 'Object' };
const UNKNOWN: TypeMeaning = { isClass: 'maybe', otherwise: 'Object' };
const noClass = (otherwise: DesignType): TypeMeaning => ({ isClass: false, otherwise });

/** Any other global is looked at when the module runs. */
const GLOBALS = new Map<string, TypeMeaning>([
  ...'Array Boolean Date Error Function Map Number Object Promise RegExp Set String'
    .split(' ')
    .map((name) => [name, CLASS] as const),
  ...'BigInt Iterator Omit Partial Pick Readonly Record Symbol'
    .split(' ')
    .map((name) => [name, noClass('Object')] as const),
  ...'ClassDecorator MethodDecorator ParameterDecorator PropertyDecorator'
    .split(' ')
    .map((name) => [name, noClass('Function')] as const),
  ['ReadonlyArray', noClass('Array')],
]);

/** What may be a mere type in one of Node's modules, or in roastery. */
const EXTERNAL_TYPE = /^(?:node:[^#]+|roastery)#[A-Z]\w*$/;

const PRIMITIVES: Readonly<Record<string, DesignType>> = {
  string: 'String',
  number: 'Number',
  boolean: 'Boolean',
  bigint: 'BigInt',
  symbol: 'Symbol',
  void: 'void 0',
};

export class TypeAnswers implements Questions {
  constructor(
    private readonly module: Scope,
    private readonly options: CompilerOptions,
    /** What a declaration file of the project declares for all modules. */
    private readonly globalNamed: (name: string) => Binding | undefined,
  ) {}

  isValue(name: string): boolean {
    return this.#isValue(this.#find(name)) && !importsTypeOnly(this.module, name, new Set());
  }

  exportsValue(name: string): boolean {
    return this.#isValue(memberOf(this.module, name)) && !exportsTypeOnly(this.module, name, new Set());
  }

  typeMeaning(name: string): TypeMeaning {
    const entity = this.#find(name, 'type');
    if (entity === undefined) return GLOBALS.get(name) ?? UNKNOWN;
    if (entity.is === 'external') return typeof valueOf(entity) === 'function' ? CLASS : noClass('Object');
    if (entity.is !== 'binding') return UNKNOWN;
    if (entity.facts.kind === 'class')
      return importsTypeOnly(this.module, name, new Set()) ? noClass('Function') : CLASS;
    const enumeration = entity.scope.owner?.facts.kind === 'enum' ? entity.scope.owner.declaration : undefined;
    if (enumeration !== undefined) return noClass(typeOfValues([enumeration.enumValues.get(entity.facts.name)]));
    if (entity.facts.kind === undefined || entity.facts.kind === 'function') return UNKNOWN;
    return {
      isClass: mayBeConstructor(entity) && 'maybe',
      otherwise: this.#designTypeOf(entity.declaration.instantiate([])),
    };
  }

  constEnum(name: string): EnumMembers | undefined {
    const entity = this.#find(name);
    return entity?.is === 'binding' && entity.facts.inlined ? this.enumMembers(name) : undefined;
  }

  enumMembers(name: string): EnumMembers | undefined {
    const entity = this.#find(name);
    return entity?.is === 'binding' && entity.facts.kind === 'enum'
      ? Object.fromEntries(entity.declaration.enumValues)
      : undefined;
  }

  /** Undefined for a global that the project does not declare. The name may lead through namespaces that do not export it. */
  #find(name: string, meaning?: 'type'): Entity | undefined {
    const path = name.split('.');
    let scope = this.module;
    while (path.length > 1 && scope.local(path[0]!)?.inner !== undefined) {
      const inner = scope.local(path[0]!)!.inner!;
      if (inner.local(path[1]!) === undefined) break;
      [scope] = [inner, path.shift()];
    }
    const [root] = path as [string];
    if (scope.local(root) !== undefined || positionOfImport(scope, root) !== -1)
      return wholeOf(resolveName(scope, path.join('.'), meaning));
    const global =
      GLOBALS.has(root) || root in globalThis
        ? undefined
        : (scope.local('global')?.inner?.local(root) ?? this.globalNamed(root));
    return global && resolvePath(global, path.slice(1));
  }

  /** What cannot be followed counts as a value, as it does for tsc. */
  #isValue(found: Entity | undefined): boolean {
    const entity = found && wholeOf(found);
    if (entity?.is === 'external')
      return !EXTERNAL_TYPE.test(entity.declaration?.id ?? '') || valueOf(entity) !== undefined;
    if (entity?.is !== 'binding') return true;
    const { kind, inlined, hasValue, scope, name } = entity.facts;
    if (kind === 'enum') return !inlined || this.options.preservesConstEnums;
    if (hasValue || kind === 'class' || kind === 'function' || positionOfImport(entity.scope, name) !== -1) return true;
    return scope === undefined ? kind === undefined : entity.inner!.bindings.some((inner) => this.#isValue(inner));
  }

  #designTypeOf(type: Type): DesignType {
    if (type.kind === 'primitive' && type.name === 'void') return 'void 0';
    if (type.nullable && this.options.strictNullChecks) return 'Object';
    switch (type.kind) {
      case 'primitive':
        return PRIMITIVES[type.name]!;
      case 'literal':
        return typeOfValues([type.value]);
      case 'array':
        return 'Array';
      case 'union': {
        const [first, ...others] = new Set(type.members.map((member) => this.#designTypeOf(member)));
        return others.length > 0 || first === 'Array' || first === 'Function' ? 'Object' : first!;
      }
      case 'named':
        if (type.declaration.kind === 'enum') return typeOfValues([...type.declaration.enumValues.values()]);
        return isCallable(type, new Set()) ? 'Function' : 'Object';
      default:
        return 'Object';
    }
  }
}

/** A member whose value is computed is a number. */
function typeOfValues(values: readonly unknown[]): DesignType {
  const [first = 'Number', ...others] = new Set(values.map((value) => PRIMITIVES[typeof value] ?? 'Number'));
  return others.length > 0 ? 'Object' : first;
}

function isCallable(type: Type, seen: Set<unknown>): boolean {
  const declaration = type.kind === 'named' ? type.declaration : undefined;
  if (!(declaration instanceof LinkedDeclaration) || seen.size === seen.add(declaration).size) return false;
  const { callable, kind } = declaration.binding.facts;
  return callable === 1 || (kind === 'interface' && declaration.interfaces.some((parent) => isCallable(parent, seen)));
}

/** A variable that shares its name with a type may hold a class: one that a function has made, or that is only declared. */
function mayBeConstructor({ facts: { kind, hasValue, overloads, value, target } }: Binding): boolean {
  if (!hasValue || overloads !== undefined || kind === 'enum') return false;
  if (kind === 'alias') return target!.includes('InstanceType');
  const initial = value === undefined ? undefined : unpack(value);
  return initial === undefined || (Array.isArray(initial) && initial[0] === 'call' && !/^Symbol\b/.test(initial[2]));
}

/** Of a name in one of Node's modules, or in roastery. */
function valueOf({ declaration }: External): unknown {
  const [module, path] = declaration?.id.split('#') ?? [];
  if (module === undefined || module === 'global') return undefined;
  const find = (name: string): unknown =>
    path!
      .split('.')
      .reduce((owner, key) => (owner as Record<string, unknown> | undefined)?.[key], requireLibrary<unknown>(name));
  return find(module) ?? (module === 'roastery' ? find('roastery/host') : undefined);
}

function positionOfImport({ facts: { imports = [] } }: Scope, local: string): number {
  return imports.findIndex((name, index) => index % 3 === 0 && name === local);
}

/** Somewhere on the way to its declaration, the name was passed on with the word `type`. */
function importsTypeOnly(scope: Scope, name: string, seen: Set<string>): boolean {
  const [local, member] = name.split('.') as [string, string?];
  const position = scope.local(local) === undefined ? positionOfImport(scope, local) : -1;
  if (position === -1) return false;
  const [specifier, imported] = scope.facts.imports!.slice(position + 1) as [string, string];
  const module = scope.modules.imported(scope.file, specifier);
  const exported = imported === '*' ? member : imported;
  return module?.is === 'scope' && exported !== undefined && exportsTypeOnly(module, exported, seen);
}

function exportsTypeOnly(module: Scope, name: string, seen: Set<string>): boolean {
  const { typeOnly = [], exports = [], stars = [] } = module.facts;
  if (module.local(name)?.facts.exported && !typeOnly.includes(name)) return false;
  if (typeOnly.includes(name)) return true;
  if (seen.size === seen.add(`${module.file}#${name}`).size) return false;
  const position = exports.findIndex((exported, index) => index % 2 === 0 && exported === name);
  if (position !== -1) return importsTypeOnly(module, exports[position + 1]!, seen);
  const providers = stars.length === 0 ? [] : providersOf(module, name);
  const typeStars = stars.filter(
    (star) => typeOnly.includes(`*${star}`) && stars.indexOf(star) === stars.lastIndexOf(star),
  );
  const isTypeStar = (provider: Scope): boolean =>
    typeStars.some((star) => module.modules.imported(module.file, star) === provider);
  return (
    providers.length > 0 && providers.every((provider) => isTypeStar(provider) || exportsTypeOnly(provider, name, seen))
  );
}
