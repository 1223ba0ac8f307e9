// Decorators under `experimentalDecorators`, as the calls that tsc writes after the class.

import type { Class, Function as FunctionNode, MethodDefinition, Node, TSType } from 'oxc-parser';
import { keyOf } from '../../../scan/facts/syntax.js';
import { constructorOf, emitDecorator, emitKey, type Field, foreignDecoratorsOf, isField } from './class-parts.js';
import type { Emission } from './emission.js';
import { decoratorsOf, isThisParameter } from './functions.js';
import { designTypeOf } from './metadata.js';

type Metadata = [key: 'type' | 'paramtypes' | 'returntype', value: string][];

/**
 * They stand in each module under tsc's names, because libraries find the file of an entity by the frame `__decorate`
 * in a stack. `descriptor` is null for a method or accessor, whose own is looked up.
 */
const HELPERS = {
  __decorate: `(list, target, key, descriptor) {
  const isClass = key === void 0;
  let result = isClass ? target : descriptor === null ? globalThis.Object.getOwnPropertyDescriptor(target, key) : descriptor;
  if (typeof globalThis.Reflect.decorate === "function") result = globalThis.Reflect.decorate(list, target, key, isClass ? void 0 : result);
  else for (const apply of list.toReversed()) result = (isClass ? apply?.(result) : apply?.(target, key, result)) || result;
  if (!isClass && result) globalThis.Object.defineProperty(target, key, result);
  return result;
}`,
  __param: '(index, apply) { return (target, key) => void apply(target, key, index); }',
  __metadata: '(key, value) { return globalThis.Reflect.metadata?.(key, value); }',
};

function writeHelpers({ out, scope }: Emission): void {
  for (const [name, rest] of Object.entries(HELPERS))
    if (!scope.values.has(name)) out.write(`\nfunction ${name}${rest}`);
}

/** Then a decorator may replace the class. */
export function isDecorated(node: Class, e: Emission): boolean {
  return hasDecorators(node, constructorOf(node)?.value, e);
}

/** Those of the instance come first. `name` is the class's variable. */
export function decorateMembers(node: Class, name: string, e: Emission): void {
  for (const isStatic of [false, true]) {
    for (const member of node.body.body) {
      const isMethod =
        member.type === 'MethodDefinition' && member.kind !== 'constructor' && member.value.body !== null;
      if (!(isMethod || isField(member)) || member.static !== isStatic) continue;
      const method = isMethod ? (accessorOf(node, member, 'set') ?? member).value : undefined;
      if (!hasDecorators(member, isMethod && member.kind === 'get' ? undefined : method, e)) continue;

      const outer = e.scope;
      if (method?.typeParameters) e.enter('block', method.typeParameters.params);
      emitCall(
        member,
        method,
        () => (isMethod ? metadataOfMethod(node, member, e) : metadataOfField(member as Field, e)),
        e,
      );
      e.scope = outer;
      e.out.write(`${name}${isStatic ? '' : '.prototype'}, `);
      emitKey(member, e);
      e.out.write(member.type.endsWith('PropertyDefinition') ? ', void 0);' : ', null);');
    }
  }
}

/** Writes an expression whose value is the class, or what took its place. */
export function decorateClass(node: Class, name: string, e: Emission): void {
  const constructor = constructorOf(node)?.value;
  emitCall(node, constructor, () => (constructor ? [['paramtypes', parameterTypesOf(constructor, e)]] : []), e);
  e.out.write(`${name});`);
}

function hasDecorators(node: Node, method: FunctionNode | undefined, e: Emission): boolean {
  return [node, ...(method?.params ?? [])].some((part) => foreignDecoratorsOf(part, e).length > 0);
}

/** All of the call up to its second argument. */
function emitCall(node: Node, method: FunctionNode | undefined, metadata: () => Metadata, e: Emission): void {
  const { out } = e;
  e.lastly.add(writeHelpers);
  out.write(` __decorate([`, decoratorsOf(node)[0]?.start ?? node.start);
  for (const decorator of foreignDecoratorsOf(node, e)) {
    emitDecorator(decorator, e);
    out.write(', ');
  }
  parametersOf(method).forEach((parameter, index) => {
    for (const decorator of foreignDecoratorsOf(parameter, e)) {
      out.write(`__param(${index}, `);
      emitDecorator(decorator, e);
      out.write('), ');
    }
  });
  const entries = e.options.emitDecoratorMetadata && e.isTypeScript ? metadata() : [];
  out.write(`${entries.map(([key, value]) => `__metadata("design:${key}", ${value})`).join(', ')}], `);
}

function metadataOfField({ typeAnnotation }: Field, e: Emission): Metadata {
  return [['type', designTypeOf(typeAnnotation?.typeAnnotation, e)]];
}

function metadataOfMethod(node: Class, member: MethodDefinition, e: Emission): Metadata {
  const { value } = member;
  if (member.kind === 'method') {
    const unstated = value.async ? 'Promise' : 'void 0';
    return [
      ['type', 'Function'],
      ['paramtypes', parameterTypesOf(value, e)],
      ['returntype', value.returnType ? designTypeOf(value.returnType.typeAnnotation, e) : unstated],
    ];
  }
  const setter = accessorOf(node, member, 'set')?.value;
  const [parameter] = parametersOf(setter);
  const type =
    (parameter && typeOfParameter(parameter)) ?? accessorOf(node, member, 'get')?.value.returnType?.typeAnnotation;
  return [
    ['type', designTypeOf(type, e)],
    ['paramtypes', parameterTypesOf(setter, e)],
  ];
}

/** The getter or setter that belongs to this one. */
function accessorOf(node: Class, member: MethodDefinition, kind: 'get' | 'set'): MethodDefinition | undefined {
  if (member.kind === 'method' || member.kind === kind) return member.kind === kind ? member : undefined;
  const name = keyOf(member.key, member.computed);
  return node.body.body.find(
    (other): other is MethodDefinition =>
      other.type === 'MethodDefinition' &&
      other.kind === kind &&
      other.static === member.static &&
      keyOf(other.key, other.computed) === name,
  );
}

function parametersOf(method: FunctionNode | undefined): readonly Node[] {
  return method?.params.slice(isThisParameter(method.params[0]) ? 1 : 0) ?? [];
}

function parameterTypesOf(method: FunctionNode | undefined, e: Emission): string {
  const types = parametersOf(method).map((parameter) => designTypeOf(typeOfParameter(parameter), e));
  return `[${types.join(', ')}]`;
}

/** Of a rest parameter, the type of its elements. */
function typeOfParameter(parameter: Node): TSType | undefined {
  if (parameter.type === 'TSParameterProperty') return typeOfParameter(parameter.parameter);
  if (parameter.type === 'AssignmentPattern') return typeOfParameter(parameter.left);
  const type = (parameter as { typeAnnotation?: { typeAnnotation: TSType } }).typeAnnotation?.typeAnnotation;
  if (parameter.type !== 'RestElement') return type;
  if (type?.type === 'TSArrayType') return type.elementType;
  return type?.type === 'TSTypeReference' && type.typeArguments?.params.length === 1
    ? type.typeArguments.params[0]
    : undefined;
}
