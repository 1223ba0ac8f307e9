// Compilers turn decorators into calls of a helper. Reading those back lets a published package give its components.

import type { CallExpression, Class, Expression, Node, Program } from 'oxc-parser';
import type { ClassContent } from './class-members.js';
import type { Extraction } from './extraction.js';
import { type BindingFacts, Flag, type MemberFacts, type SignatureFacts, type TypeFacts } from './format.js';
import { signaturesOf, withExtra } from './members.js';
import { setIfAny } from './scope-builder.js';
import { assignedValue, calledName, dottedNameOf, propertyOf, stringOf, walk } from './syntax.js';
import { readAnnotations } from './values.js';

// The helpers of tsc, esbuild, swc and oxc. A bundler may number them.
const LEGACY_HELPER = /^_+(ts_)?decorate(Class)?[$\d]*$/;
const PARAMETER_HELPER = /^_+(ts_)?(param|decorateParam)[$\d]*$/;
const METADATA_HELPER = /^_+(ts_)?(metadata|decorateMetadata)[$\d]*$/;
const TSC_HELPER = /^__esDecorate[$\d]*$/;
const ESBUILD_HELPER = /^__decorateElement[$\d]*$/;
const ESBUILD_STATIC_BIT = 8;

/** One call of a helper. */
interface Use {
  readonly decorators: readonly Expression[];
  /** Undefined for the class itself. */
  readonly member: string | undefined;
  readonly isStatic: boolean;
}

export function findLoweredDecorators(program: Program, text: string): LoweredDecorators | undefined {
  return /_(decorate|esDecorate)/.test(text) ? new LoweredDecorators(program) : undefined;
}

export class LoweredDecorators {
  readonly #uses = new Map<Class, Use[]>();
  /** The latest value of each variable. Compilers reuse their temporary names from class to class. */
  readonly #values = new Map<string, Node>();
  readonly #superclasses = new Map<Node, Expression>();
  readonly #wrapped = new Map<Node, Class>();
  #statementClass: Class | undefined;

  constructor(program: Program) {
    for (const statement of program.body) {
      this.#statementClass = undefined;
      walk(statement, (node) => this.#visit(node, statement));
    }
  }

  /** The class that tsc wrapped in a function that it calls at once. */
  classInside(value: Expression): Class | undefined {
    return this.#wrapped.get(value);
  }

  /** What a temporary variable after `extends` stands for. */
  original(superclass: Expression): Expression | undefined {
    return this.#superclasses.get(superclass);
  }

  /** `X` for `__decorate([…], X)`. */
  decoratedBy(value: Expression): string | undefined {
    const target = LEGACY_HELPER.test(calledName(value) ?? '') ? (value as CallExpression).arguments[1] : undefined;
    return target && dottedNameOf(target);
  }

  /** Puts the decorators back on the facts of a class. */
  restore(node: Class, binding: BindingFacts, content: ClassContent, from: Extraction): void {
    for (const { decorators, member: name, isStatic } of this.#uses.get(node) ?? []) {
      const computed = content.computed.findLast(([other]) => other === name);
      const member =
        computed ?? (name === undefined ? undefined : memberNamed(name, isStatic, binding.at, content.members));
      const plain = decorators.filter((call) => !isHelper(call, PARAMETER_HELPER) && !isHelper(call, METADATA_HELPER));
      if (member === undefined) setIfAny(binding, 'annotations', readAnnotations(plain, from));
      else withExtra(member, 'annotations', readAnnotations(plain, from));
      const [signature] = member === undefined ? content.constructors : signaturesOf(member);
      for (const call of decorators) {
        if (isHelper(call, PARAMETER_HELPER)) restoreParameterDecorator(call, signature, from);
        else if (isHelper(call, METADATA_HELPER)) restoreTypes(call, member, signature);
      }
    }
  }

  #visit(node: Node, statement: Node): boolean {
    switch (node.type) {
      case 'VariableDeclarator':
        if (node.init) this.#assign(node.id, node.init);
        return true;
      case 'AssignmentExpression':
        this.#assign(node.left, node.right);
        return true;
      case 'ClassDeclaration':
      case 'ClassExpression':
        this.#enterClass(node);
        return true;
      case 'CallExpression':
        this.#readCall(node);
        return true;
      case 'FunctionDeclaration':
        return false;
      default:
        return node === statement || node.type !== 'MethodDefinition' || node.computed;
    }
  }

  #assign(target: Node, written: Expression): void {
    const value = assignedValue(written);
    if (target.type !== 'Identifier') return;
    const isPassedThrough = [LEGACY_HELPER, ESBUILD_HELPER].some((helper) => isHelper(value, helper));
    const renamed = value.type === 'Identifier' ? this.#values.get(value.name) : undefined;
    if (!isPassedThrough) this.#values.set(target.name, renamed?.type === 'ClassExpression' ? renamed : value);
    if (value.type === 'CallExpression' && value.callee.type === 'ArrowFunctionExpression') this.#unwrap(value);
  }

  #unwrap(call: CallExpression): void {
    let first: Class | undefined;
    let isDecorated = false;
    walk(call, (node) => {
      if (node.type === 'ClassExpression') first ??= node;
      isDecorated ||= isHelper(node, TSC_HELPER);
      return !isDecorated;
    });
    if (isDecorated && first !== undefined) this.#wrapped.set(call, first);
  }

  #enterClass(node: Class): void {
    this.#statementClass ??= node;
    // tsc lists decorators inside a computed name, which is evaluated before the static block above it that uses them.
    for (const element of node.body.body) {
      const parts = 'key' in element && element.key.type === 'SequenceExpression' ? element.key.expressions : [];
      for (const part of parts) if (part.type === 'AssignmentExpression') this.#assign(part.left, part.right);
    }
    if (node.type === 'ClassDeclaration' && node.id) this.#values.set(node.id.name, node);
    if (node.superClass?.type !== 'Identifier' || !node.superClass.name.startsWith('_classSuper')) return;
    const original = this.#values.get(node.superClass.name);
    if (original !== undefined) this.#superclasses.set(node.superClass, original as Expression);
  }

  #readCall(call: CallExpression): void {
    const helper = calledName(call) ?? '';
    const args = call.arguments as (Expression | undefined)[];
    if (LEGACY_HELPER.test(helper)) {
      const [name, prototype] = (args[1] && dottedNameOf(args[1])?.split('.')) ?? [];
      this.#add(this.#classNamed(name), args[0], memberNameOf(args[2]), prototype === undefined);
    } else if (TSC_HELPER.test(helper)) {
      const isStatic = numberOf(propertyOf(args[3], 'static')) === 1;
      const isClass = stringOf(propertyOf(args[3], 'kind')) === 'class';
      const name = isClass ? undefined : memberNameOf(propertyOf(args[3], 'name'));
      if (isClass || name !== undefined) this.#add(this.#statementClass, args[2], name, isStatic);
    } else if (ESBUILD_HELPER.test(helper)) {
      const bits = numberOf(args[1]);
      const owner = this.#classNamed(args[4] && dottedNameOf(args[4]));
      this.#add(owner, args[3], bits === 0 ? undefined : memberNameOf(args[2]), (bits & ESBUILD_STATIC_BIT) !== 0);
    }
  }

  #classNamed(name: string | undefined): Class | undefined {
    const value = this.#values.get(name ?? '');
    return value?.type === 'ClassExpression' || value?.type === 'ClassDeclaration' ? value : undefined;
  }

  #add(owner: Class | undefined, list: Expression | undefined, member: string | undefined, isStatic: boolean): void {
    const array = list?.type === 'Identifier' ? this.#values.get(list.name) : list;
    if (owner === undefined || array?.type !== 'ArrayExpression') return;
    const decorators = array.elements.filter((element) => element !== null) as Expression[];
    this.#uses.set(owner, [...(this.#uses.get(owner) ?? []), { decorators, member, isStatic }]);
  }
}

function isHelper(node: Node, helper: RegExp): node is CallExpression & { helper: true } {
  return helper.test(calledName(node) ?? '');
}

/** A compiler keeps a computed name in a variable. */
function memberNameOf(node: Expression | undefined): string | undefined {
  return node?.type === 'Identifier' ? `[${node.name}]` : stringOf(node);
}

function numberOf(node: Expression | undefined): number {
  return node?.type === 'Literal' ? Number(node.value) : NaN;
}

/** A field with no initial value may have left no other trace in the JavaScript. */
function memberNamed(name: string, isStatic: boolean, at: number, members: MemberFacts[]): MemberFacts {
  const named = members.filter(([other, flags]) => other === name && Boolean(flags & Flag.static) === isStatic);
  const known = named.find(([, flags]) => flags & Flag.setter) ?? named[0];
  if (known === undefined) members.push([name, isStatic ? Flag.static : 0, at, 'unknown']);
  return known ?? members.at(-1)!;
}

function restoreParameterDecorator(
  call: CallExpression,
  signature: SignatureFacts | undefined,
  from: Extraction,
): void {
  const [index, decorator] = call.arguments as Expression[];
  const parameter = signature?.[2][numberOf(index)];
  if (parameter === undefined || decorator === undefined) return;
  parameter[3] ??= 0;
  parameter[4] = [...(parameter[4] ?? []), ...readAnnotations([decorator], from)];
}

/** Takes the classes that `emitDecoratorMetadata` wrote down as types. */
function restoreTypes(
  call: CallExpression,
  member: MemberFacts | undefined,
  signature: SignatureFacts | undefined,
): void {
  const [key, value] = call.arguments;
  const typeOf = (node: Node | null | undefined): TypeFacts => (node && dottedNameOf(node)) ?? 'unknown';
  if (signature === undefined) {
    if (member !== undefined && stringOf(key) === 'design:type') member[3] = typeOf(value);
  } else if (stringOf(key) === 'design:returntype') {
    signature[1] = typeOf(value);
  } else if (stringOf(key) === 'design:paramtypes' && value?.type === 'ArrayExpression') {
    signature[2].forEach((parameter, index) => (parameter[1] = typeOf(value.elements[index])));
  }
}
