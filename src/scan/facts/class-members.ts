import type {
  AccessorProperty,
  Class,
  Expression,
  MethodDefinition,
  Node,
  PropertyDefinition,
  TSAccessibility,
} from 'oxc-parser';
import { mayBeMarked } from './bare-fields.js';
import { type DocTag, findTag } from './doc-comments.js';
import { documentedType } from './doc-signatures.js';
import type { Extraction } from './extraction.js';
import { Flag, type MemberFacts, type ParameterFacts, type SignatureFacts, type TypeFacts } from './format.js';
import { typeOfInitial } from './initial-types.js';
import { addOverload, callableMember, KIND_FLAGS, signaturesOf, withExtra, withTags } from './members.js';
import { annotatedType, readParameter, readSignatures } from './signatures.js';
import { computedKeyOf, dottedNameOf, keyOf, walk } from './syntax.js';
import { readAnnotations, readValue } from './values.js';

type Field = PropertyDefinition | AccessorProperty;

export interface ClassContent {
  readonly constructors: SignatureFacts[];
  readonly members: MemberFacts[];
  /** Named as they are written: `[warmUp]`. */
  readonly computed: MemberFacts[];
  /** The names of the fields whose types may ask for injection. */
  readonly marked: string[];
}

export function readClassBody({ body }: Class, from: Extraction): ClassContent {
  const members: MemberFacts[] = [];
  const constructors: SignatureFacts[] = [];
  const content: ClassContent = { constructors, members, computed: [], marked: [] };
  let overloaded: MemberFacts | undefined;
  for (const node of body.body) {
    if (node.type === 'StaticBlock' || node.type === 'TSIndexSignature') continue;
    const name = keyOf(node.key, node.computed);
    const tags = from.docs.before(node, node.decorators[0], node.key);
    if (name === undefined) {
      content.computed.push(readComputed(node, tags, from));
      continue;
    }
    if (!('kind' in node)) {
      members.push(decorate(readField(name, node, tags, from), node, tags, from));
      if (node.type === 'PropertyDefinition' && mayBeMarked(node, members.at(-1)!)) content.marked.push(name);
      continue;
    }

    const at = from.source.position(node.key.start);
    const flags = flagsOf(name, node, tags) | KIND_FLAGS[node.kind];
    let member = callableMember(name, flags, at, readSignatures(node.value, at, tags, from));
    if (overloaded?.[0] === name && isSameKind(overloaded, member)) {
      if (node.value.body) inheritParameterAnnotations(overloaded, member);
      else addOverload(overloaded, member);
      member = overloaded;
    } else if (node.kind !== 'constructor') {
      members.push(member);
    }
    decorate(member, node, tags, from);
    overloaded = node.value.body ? undefined : member;
    if (node.kind !== 'constructor') continue;
    constructors.splice(0, Infinity, ...signaturesOf(member));
    members.push(...parameterProperties(node, from));
  }
  if (from.isJavaScript) addAssignedFields(body.body, content, from);
  return content;
}

function readComputed(node: Field | MethodDefinition, tags: readonly DocTag[], from: Extraction): MemberFacts {
  const key = computedKeyOf(node.key as Expression);
  const name = `[${dottedNameOf(key) ?? from.source.excerpt(key)}]`;
  const at = from.source.position(node.key.start);
  const member =
    'kind' in node
      ? callableMember(
          name,
          flagsOf(name, node, tags) | KIND_FLAGS[node.kind],
          at,
          readSignatures(node.value, at, tags, from),
        )
      : readField(name, node, tags, from);
  return withExtra(decorate(member, node, tags, from), 'key', readValue(key as Expression, from));
}

function isSameKind(a: MemberFacts, b: MemberFacts): boolean {
  return (a[1] & b[1] & Flag.method) !== 0 && (a[1] & Flag.static) === (b[1] & Flag.static);
}

/** Only an implementation can carry decorators; they hold for the overloads' parameters of the same name. */
function inheritParameterAnnotations(overloaded: MemberFacts, implementation: MemberFacts): void {
  const overloadParameters = signaturesOf(overloaded).flatMap((signature) => signature[2]);
  for (const [name, , , , annotations] of signaturesOf(implementation)[0]![2]) {
    if (annotations === undefined) continue;
    for (const parameter of overloadParameters.filter(([other]) => other === name)) {
      parameter[3] ??= 0;
      parameter[4] = annotations;
    }
  }
}

function readField(name: string, node: Field, tags: readonly DocTag[], from: Extraction): MemberFacts {
  const isReadonly = node.readonly || (from.isJavaScript && findTag(tags, 'readonly') !== undefined);
  const flags = flagsOf(name, node, tags) | (isReadonly ? Flag.readonly : 0) | (node.value ? Flag.initialized : 0);
  const type =
    annotatedType(node.typeAnnotation, from) ?? documentedType(tags, from, 'type') ?? typeOfInitial(node.value, from);
  const member: MemberFacts = [name, flags, from.source.position(node.key.start), type];
  const isConstant = node.static && (isReadonly || from.isJavaScript);
  return isConstant && node.value ? withExtra(member, 'value', readValue(node.value, from)) : member;
}

function decorate(
  member: MemberFacts,
  node: Field | MethodDefinition,
  tags: readonly DocTag[],
  from: Extraction,
): MemberFacts {
  const decorators = node.decorators.map(({ expression }) => expression);
  if (decorators.length > 0) withExtra(member, 'annotations', readAnnotations(decorators, from));
  return withTags(member, tags);
}

function flagsOf(name: string, node: Field | MethodDefinition, tags: readonly DocTag[]): number {
  const documented = tags.length > 0 ? findTag(tags, 'private', 'protected')?.name : undefined;
  // TypeScript's nodes have `null` where nothing is written; only JavaScript's lack the property, and go by the tags.
  const accessibility = node.accessibility === undefined ? (documented as TSAccessibility) : node.accessibility;
  return (
    visibilityFlag(name[0] === '#' ? 'private' : accessibility) |
    (node.static ? Flag.static : 0) |
    (node.optional ? Flag.optional : 0) |
    (node.type.startsWith('TSAbstract') ? Flag.abstract : 0)
  );
}

function visibilityFlag(accessibility: TSAccessibility | null | undefined): number {
  return accessibility === 'private' || accessibility === 'protected' ? Flag[accessibility] : 0;
}

function parameterProperties({ value }: MethodDefinition, from: Extraction): MemberFacts[] {
  const fields: MemberFacts[] = [];
  value.params.forEach((node, index) => {
    if (node.type !== 'TSParameterProperty') return;
    const [name, type, at, flags = 0] = readParameter(node, index, from);
    const presence = node.parameter.type === 'AssignmentPattern' ? Flag.initialized : flags & Flag.optional;
    fields.push([name, presence | visibilityFlag(node.accessibility) | (node.readonly ? Flag.readonly : 0), at, type]);
  });
  return fields;
}

/** In JavaScript, `this.x = …` in a constructor or method declares a field. */
function addAssignedFields(elements: readonly Node[], { constructors, members }: ClassContent, from: Extraction): void {
  const methods = elements.filter((node): node is MethodDefinition => node.type === 'MethodDefinition' && !node.static);
  const known = new Set(members.filter(([, flags]) => !(flags & Flag.static)).map(([name]) => name));
  const constructorFirst = methods.toSorted(
    (a, b) => Number(b.kind === 'constructor') - Number(a.kind === 'constructor'),
  );
  for (const { kind, value } of constructorFirst) {
    const parameters = kind === 'constructor' && constructors.length === 1 ? constructors[0]![2] : [];
    walk(value.body ?? value, (node) => {
      if (node.type !== 'ExpressionStatement') return node.type.endsWith('Statement');
      const { expression } = node;
      const target = expression.type === 'AssignmentExpression' ? expression.left : expression;
      if (target.type !== 'MemberExpression' || target.object.type !== 'ThisExpression') return false;
      const name = keyOf(target.property, target.computed);
      if (name === undefined || known.has(name)) return false;
      known.add(name);
      const tags = from.docs.before(node);
      const type = documentedType(tags, from, 'type') ?? assignedType(expression, parameters, from);
      const isInitialized = kind === 'constructor' && target !== expression;
      members.push(
        withTags([name, isInitialized ? Flag.initialized : 0, from.source.position(node.start), type], tags),
      );
      return false;
    });
  }
}

function assignedType(node: Node, parameters: readonly ParameterFacts[], from: Extraction): TypeFacts {
  if (node.type !== 'AssignmentExpression') return 'unknown';
  const { right } = node;
  if (right.type !== 'Identifier') return typeOfInitial(right, from);
  return parameters.find(([name]) => name === right.name)?.[1] ?? 'unknown';
}
