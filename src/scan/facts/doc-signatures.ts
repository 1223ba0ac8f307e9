// The signatures of plain JavaScript, from its doc comments.

import { type DocTag, findTag, keptTags, splitTag } from './doc-comments.js';
import type { Extraction } from './extraction.js';
import {
  Flag,
  type ParameterFacts,
  type SignatureExtras,
  type SignatureFacts,
  type TypeFacts,
  type TypeParameterFacts,
} from './format.js';
import { setIfAny } from './scope-builder.js';

const PARAMETER_TAGS = ['param', 'arg', 'argument'];

/** `signature` with the types that its comment gives. */
export function documentedSignature(
  signature: SignatureFacts,
  tags: readonly DocTag[],
  from: Extraction,
): SignatureFacts {
  const [at, returns, parameters] = signature;
  const documented = documentedParameters(tags, from);
  const typed = parameters.map((parameter, index): ParameterFacts => {
    const [name, type, place, flags = 0, annotations = []] = parameter;
    const isDestructured = name === `arg${index}`;
    const match = isDestructured ? documented[index] : documented.find(([other]) => other === name);
    if (match === undefined) return parameter;
    return [
      name,
      match[1] === 'unknown' || match[1] === 'any' ? type : match[1],
      place,
      flags | (match[3] ?? 0),
      annotations,
    ];
  });
  return [at, documentedType(tags, from, 'returns', 'return') ?? returns, typed, extrasOf(tags, from)];
}

/** One signature for each `@overload`, or undefined if there is none. */
export function documentedOverloads(tags: readonly DocTag[], from: Extraction): SignatureFacts[] | undefined {
  const overloads: DocTag[][] = [];
  for (const start of new Set(tags.filter(({ name }) => name === 'overload').map((tag) => tag.start))) {
    const comment = tags.filter((tag) => tag.start === start);
    const starts = comment.flatMap(({ name }, index) => (name === 'overload' ? [index] : []));
    overloads.push(...starts.map((first, nth) => comment.slice(nth === 0 ? 0 : first, starts[nth + 1])));
  }
  if (overloads.length === 0) return undefined;
  return overloads.map((overload) => [
    from.source.position(overload[0]!.start),
    documentedType(overload, from, 'returns', 'return') ?? 'unknown',
    documentedParameters(overload, from),
    extrasOf(overload, from),
  ]);
}

/** The type in braces after the first of these tags. */
export function documentedType(tags: readonly DocTag[], from: Extraction, ...names: string[]): TypeFacts | undefined {
  const tag = from.isJavaScript ? findTag(tags, ...names) : undefined;
  const type = tag && splitTag(tag).type;
  return type === undefined ? undefined : from.docType(type);
}

/** From `@template T, U`, `@template {Base} T` and `@template [T=string]`. */
export function documentedTypeParameters(tags: readonly DocTag[], from: Extraction): TypeParameterFacts[] {
  const templates = tags.filter(({ name }) => name === 'template').map(splitTag);
  return templates.flatMap(({ type, rest }): TypeParameterFacts[] => {
    const constraint = type === undefined ? null : from.docType(type);
    const withDefault = /^\[([\w$]+)\s*=(.+)\]/.exec(rest);
    if (withDefault) return [[withDefault[1]!, constraint, from.docType(withDefault[2]!)]];
    const names = /^[\w$]+(?:\s*,\s*[\w$]+)*/.exec(rest)?.[0].split(/\s*,\s*/) ?? [];
    return names.map((name, index) => [name, index === 0 ? constraint : null, null]);
  });
}

/** Reads `{type} name`, `{type} [name=1]`, `{type=} name` and `{...type} name`, of a `@param` or a `@property`. */
export function readNamedTag(tag: DocTag, from: Extraction): ParameterFacts {
  const { type = '*', rest } = splitTag(tag);
  const [, bracket, name] = /^(\[?)\s*([\p{ID_Continue}$.]*)/u.exec(rest)!;
  const written = type.trim();
  const isRest = written.startsWith('...');
  const flags = (bracket || written.endsWith('=') ? Flag.optional : 0) | (isRest ? Flag.rest : 0);
  const facts = from.docType(written.replaceAll(/^\.\.\.|=$/g, ''));
  return [name!, isRest ? ['[]', facts] : facts, from.source.position(tag.start), flags];
}

function documentedParameters(tags: readonly DocTag[], from: Extraction): ParameterFacts[] {
  const parameters = tags.filter(({ name }) => PARAMETER_TAGS.includes(name)).map((tag) => readNamedTag(tag, from));
  return nestProperties(parameters);
}

/** Makes `options.port` a member of the type of `options`. */
export function nestProperties(entries: readonly ParameterFacts[]): ParameterFacts[] {
  const outermost = entries.filter(([name]) => !name.includes('.'));
  return outermost.map(([name, type, at, flags = 0]) => {
    const below = entries.filter(([other]) => other.startsWith(`${name}.`));
    const inner = below.map(([path, ...rest]): ParameterFacts => [path.slice(name.length + 1), ...rest]);
    return [name, inner.length === 0 ? type : objectType(nestProperties(inner)), at, flags];
  });
}

export function objectType(properties: readonly ParameterFacts[]): TypeFacts {
  return ['{}', properties.map(([name, type, at, flags = 0]) => [name, flags, at, type])];
}

function extrasOf(tags: readonly DocTag[], from: Extraction): SignatureExtras {
  const more: SignatureExtras = {};
  setIfAny(more, 'typeParameters', documentedTypeParameters(tags, from));
  setIfAny(more, 'tags', keptTags(tags));
  return more;
}
