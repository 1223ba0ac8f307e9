import type {
  Class,
  Expression,
  TSEnumDeclaration,
  TSInterfaceDeclaration,
  TSSignature,
  TSTypeAliasDeclaration,
  TSTypeParameterInstantiation,
} from 'oxc-parser';
import type { DeclarationKind } from '../../model/declaration.js';
import { neverAssigned } from './bare-fields.js';
import { readClassBody } from './class-members.js';
import { type DocTag, findTag, keptTags, splitTag } from './doc-comments.js';
import { documentedTypeParameters } from './doc-signatures.js';
import type { Extraction } from './extraction.js';
import { type BindingFacts, isDeclarationFile, pack, type TypeFacts, type ValueFacts } from './format.js';
import { readTypeMembers, readUnnamedMembers } from './members.js';
import { type ScopeBuilder, setIfAny } from './scope-builder.js';
import { type Callable, readSignatures, readTypeParameters } from './signatures.js';
import { assignedValue, dottedNameOf, keyOf } from './syntax.js';
import { reference } from './types.js';
import { readAnnotations, readValue } from './values.js';

/** The name that a declaration is given, where that is written, and its doc comment. */
export interface Heading {
  readonly name: string;
  readonly start: number;
  readonly tags: readonly DocTag[];
}

export function startBinding(
  { name, start, tags }: Heading,
  kind: DeclarationKind | undefined,
  from: Extraction,
): BindingFacts {
  const at = from.source.position(start);
  const binding: BindingFacts = kind === undefined ? { name, at } : { name, at, kind };
  setIfAny(binding, 'tags', keptTags(tags));
  return binding;
}

export function readClass(node: Class, heading: Heading, from: Extraction): BindingFacts {
  from.classBodies.add(node.body.start);
  const binding = startBinding(heading, 'class', from);
  const content = readClassBody(node, from);
  const decorators = node.decorators.map(({ expression }) => expression);
  const superclass = node.superClass && (from.lowered?.original(node.superClass) ?? node.superClass);
  if (node.abstract) binding.abstract = 1;
  if (superclass) binding.superclass = readHeritage(superclass, node.superTypeArguments, from);
  setIfAny(binding, 'typeParameters', readTypeParameters(node.typeParameters, from));
  setIfAny(
    binding,
    'interfaces',
    node.implements?.map((type) => readHeritage(type.expression, type.typeArguments, from)),
  );
  setIfAny(binding, 'annotations', readAnnotations(decorators, from));
  if (from.isJavaScript) addDocumentedHeritage(binding, heading.tags, from);
  from.lowered?.restore(node, binding, content, from);
  setIfAny(binding, 'constructors', content.constructors);
  if (content.members.length > 0) binding.members = pack(content.members);
  if (content.members.some((member) => member[4]?.annotations)) binding.annotated = 1;
  if (content.computed.some((member) => member[4]?.annotations)) binding.computed = pack(content.computed);
  if (content.marked.length > 0 && !isDeclarationFile(from.file))
    setIfAny(binding, 'bare', neverAssigned(content.marked, node));
  return binding;
}

export function readInterface(node: TSInterfaceDeclaration, heading: Heading, from: Extraction): BindingFacts {
  const binding = startBinding(heading, 'interface', from);
  const members = readTypeMembers(node.body.body, from);
  setIfAny(binding, 'typeParameters', readTypeParameters(node.typeParameters, from));
  setIfAny(
    binding,
    'interfaces',
    node.extends.map((type) => readHeritage(type.expression, type.typeArguments, from)),
  );
  if (members.length > 0) binding.members = pack(members);
  const unnamed = readUnnamedMembers(node.body.body, from);
  if (unnamed.length > 0) binding.unnamed = pack(unnamed);
  if (node.body.body.some(isCallSignature)) binding.callable = 1;
  return binding;
}

export function readAlias(node: TSTypeAliasDeclaration, heading: Heading, from: Extraction): BindingFacts {
  const binding = startBinding(heading, 'alias', from);
  setIfAny(binding, 'typeParameters', readTypeParameters(node.typeParameters, from));
  const target = node.typeAnnotation;
  binding.target = pack(from.type(target));
  if (target.type === 'TSFunctionType' || (target.type === 'TSTypeLiteral' && target.members.some(isCallSignature)))
    binding.callable = 1;
  return binding;
}

export function readFunction(node: Callable, heading: Heading, from: Extraction): BindingFacts {
  const binding = startBinding(heading, 'function', from);
  binding.overloads = pack(readSignatures(node, binding.at, heading.tags, from));
  if (
    binding.tags?.some(([name]) => name === 'qualifier') &&
    node.params.some(({ type }) => type === 'AssignmentPattern')
  )
    binding.defaults = node.params.map((it) =>
      it.type === 'AssignmentPattern' ? pack(readValue(it.right, from)) : null,
    );
  return binding;
}

/** An enum's members become constants of a namespace, since one may be written in terms of another. */
export function declareEnum(node: TSEnumDeclaration, heading: Heading, scope: ScopeBuilder, from: Extraction): void {
  const binding = startBinding(heading, 'enum', from);
  if (node.const) binding.inlined = 1;
  scope.declare(binding);
  const members = scope.namespace(heading.name, binding.at);
  let base: ValueFacts = 0;
  let steps = 0;
  for (const { id, initializer, start } of node.body.members) {
    if (initializer) [base, steps] = [readValue(initializer, from), 0];
    const value: ValueFacts = steps === 0 ? base : ['binary', '+', base, steps];
    const name = keyOf(id, false) ?? from.source.excerpt(id);
    members.declare({ name, at: from.source.position(start), exported: 1, value: pack(value) });
    steps++;
  }
}

function isCallSignature({ type }: TSSignature): boolean {
  return type === 'TSCallSignatureDeclaration';
}

function readHeritage(
  node: Expression,
  args: TSTypeParameterInstantiation | null | undefined,
  from: Extraction,
): TypeFacts {
  const name = dottedNameOf(assignedValue(node));
  if (name === undefined) return ['computed', from.source.excerpt(node), 'an expression that would have to be run'];
  return reference(name, args, from);
}

function addDocumentedHeritage(binding: BindingFacts, tags: readonly DocTag[], from: Extraction): void {
  const typeOf = (tag: DocTag): TypeFacts => from.docType(splitTag(tag).type ?? /^\S*/.exec(tag.text)![0]);
  const parent = findTag(tags, 'extends', 'augments');
  if (parent !== undefined) binding.superclass = typeOf(parent);
  if (findTag(tags, 'abstract', 'interface') !== undefined) binding.abstract = 1;
  setIfAny(binding, 'interfaces', tags.filter(({ name }) => name === 'implements').map(typeOf));
  setIfAny(binding, 'typeParameters', documentedTypeParameters(tags, from));
}
