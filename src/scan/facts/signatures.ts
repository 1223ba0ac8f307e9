import type { BindingPattern, ParamPattern, TSTypeAnnotation, TSTypeParameterDeclaration } from 'oxc-parser';
import { type DocTag, keptTags } from './doc-comments.js';
import { documentedOverloads, documentedSignature } from './doc-signatures.js';
import type { Extraction } from './extraction.js';
import {
  Flag,
  type ParameterFacts,
  type SignatureExtras,
  type SignatureFacts,
  type TypeFacts,
  type TypeParameterFacts,
} from './format.js';
import { typeOfInitial } from './initial-types.js';
import { setIfAny } from './scope-builder.js';
import { readAnnotations } from './values.js';

/** What functions, methods and their declarations have in common. */
export interface Callable {
  readonly params: readonly ParamPattern[];
  readonly async?: boolean;
  readonly returnType?: TSTypeAnnotation | null;
  readonly typeParameters?: TSTypeParameterDeclaration | null;
}

/** The ways to call one function. Only the doc tag `@overload` makes that more than one. */
export function readSignatures(
  node: Callable,
  at: number,
  tags: readonly DocTag[],
  from: Extraction,
): SignatureFacts[] {
  const written =
    node.params[0]?.type === 'Identifier' && node.params[0].name === 'this' ? node.params.slice(1) : node.params;
  const parameters = written.map((parameter, index) => readParameter(parameter, index, from));
  const implied: TypeFacts = node.async ? 'Promise' : 'unknown';
  const signature: SignatureFacts = [at, annotatedType(node.returnType, from) ?? implied, parameters];
  if (node.typeParameters || tags.length > 0) {
    const more: SignatureExtras = {};
    setIfAny(more, 'typeParameters', readTypeParameters(node.typeParameters, from));
    setIfAny(more, 'tags', keptTags(tags));
    if (Object.keys(more).length > 0) signature[3] = more;
  }
  if (!from.isJavaScript || tags.length === 0) return [signature];
  return documentedOverloads(tags, from) ?? [documentedSignature(signature, tags, from)];
}

export function readTypeParameters(
  node: TSTypeParameterDeclaration | null | undefined,
  from: Extraction,
): TypeParameterFacts[] | undefined {
  return node?.params.map(({ name, constraint, default: fallback }) => [
    name.name,
    constraint && from.type(constraint),
    fallback && from.type(fallback),
  ]);
}

export function annotatedType(node: TSTypeAnnotation | null | undefined, from: Extraction): TypeFacts | undefined {
  return node ? from.type(node.typeAnnotation) : undefined;
}

export function readParameter(node: ParamPattern, index: number, from: Extraction): ParameterFacts {
  const parameter = node.type === 'TSParameterProperty' ? node.parameter : node;
  const initial = parameter.type === 'AssignmentPattern' ? parameter.right : undefined;
  const typed = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
  const pattern: BindingPattern = typed.type === 'RestElement' ? typed.argument : typed;
  const isRest = typed.type === 'RestElement';

  const name = pattern.type === 'Identifier' ? pattern.name : `arg${index}`;
  const type = annotatedType(typed.typeAnnotation, from) ?? (isRest ? 'Array' : typeOfInitial(initial, from));
  const at = from.source.position(pattern.start);
  const flags = (initial || typed.optional ? Flag.optional : 0) | (isRest ? Flag.rest : 0);
  if (!node.decorators?.length) return flags === 0 ? [name, type, at] : [name, type, at, flags];
  const decorators = node.decorators.map(({ expression }) => expression);
  return [name, type, at, flags, readAnnotations(decorators, from)];
}
