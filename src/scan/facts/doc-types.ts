// The types that plain JavaScript writes in doc comments.

import type { Statement } from 'oxc-parser';
import { ContainerError } from '../../errors/container-error.js';
import { definesType, DocComments, type DocTag, splitTag } from './doc-comments.js';
import { documentedTypeParameters, nestProperties, objectType, readNamedTag } from './doc-signatures.js';
import type { Extraction } from './extraction.js';
import { type BindingFacts, pack, type TypeFacts } from './format.js';
import { parseSource } from './parse.js';
import { setIfAny } from './scope-builder.js';
import { SourceText } from './source-text.js';
import { readImport } from './statements.js';
import { readType } from './types.js';

/** The spellings that doc comments allow beyond TypeScript's, each with its replacement. */
const DIALECT: readonly [RegExp, string][] = [
  // What is left of `function(…)` has brackets within brackets, or a `this`.
  [/^function\s*\([^]*$/, 'Function'],
  [/\.</g, '<'],
  [/\bObject</g, 'Record<'],
  [/(?<=^|[<,(|]\s?)[*?](?=$|[>,)|[])/g, 'any'],
  [/(?<=^|[<,(|]\s?)!/g, ''],
  [/^\?([^]+)$|^([^]+)[?=]$/, '($1$2) | null'],
];

export function readDocType(written: string, from: Extraction): TypeFacts {
  const text = DIALECT.reduce(
    (result, [pattern, replacement]) => result.replace(pattern, replacement),
    asArrow(written.trim()),
  );
  if (/^[A-Z][\w$.]*$/.test(text)) return text;
  const snippet = `type T = ${text}`;
  const statement = parseSnippet(snippet);
  if (statement?.type !== 'TSTypeAliasDeclaration') return ['computed', written, 'not a valid type'];
  const source = new SourceText(snippet);
  const inner: Extraction = {
    ...from,
    // Offsets into the snippet mean nothing in the file.
    source: { text: snippet, position: () => from.source.position(0), excerpt: source.excerpt.bind(source) },
    docs: new DocComments(snippet, []),
    type: (node) => readType(node, inner),
  };
  return inner.type(statement.typeAnnotation);
}

/** `function(number, string=): Date` as TypeScript writes it. */
function asArrow(text: string): string {
  const [, list, returns = 'any'] = /^function\s*\(([^():{}]*)\)\s*(?::\s*([^]+))?$/.exec(text) ?? [];
  if (list === undefined) return text;
  const parameters = (list.match(/(?:<.*?>|[^,])+/g) ?? []).map((written, at) => {
    const [, rest, type, optional] = /^\s*(\.{3})?(.*?)(=?)\s*$/s.exec(written)!;
    const known = /^[*?]?$/.test(type!) ? 'any' : type;
    return rest ? `...p${at}: Array<${known}>` : `p${at}${optional && '?'}: ${known}`;
  });
  return `(${parameters}) => ${returns}`;
}

/** Declares what `@import`, `@typedef` and `@callback` name. */
export function readDocDeclarations(from: Extraction): void {
  const tags = from.docs.all;
  for (const [index, tag] of tags.entries()) {
    if (tag.name === 'import') {
      const statement = parseSnippet(`import ${/^[^'"]*(['"]).*?\1/.exec(tag.text)?.[0]}`);
      if (statement?.type === 'ImportDeclaration') readImport(statement, from.module);
    } else if (definesType(tag)) {
      const following = tags.slice(index + 1).filter(({ start }) => start === tag.start);
      const next = following.findIndex(definesType);
      const comment = tags.filter(({ start }) => start === tag.start);
      declareType(tag, next === -1 ? following : following.slice(0, next), comment, from);
    }
  }
}

function declareType(tag: DocTag, own: readonly DocTag[], comment: readonly DocTag[], from: Extraction): void {
  const { type, rest } = splitTag(tag);
  const name = /^[\p{ID_Continue}$]+/u.exec(rest)?.[0];
  if (name === undefined) return;
  const properties = own.filter((other) => other.name === 'property' || other.name === 'prop');
  const target =
    properties.length > 0
      ? objectType(nestProperties(properties.map((property) => readNamedTag(property, from))))
      : from.docType(type ?? (tag.name === 'callback' ? 'Function' : '{}'));
  const binding: BindingFacts = {
    name,
    at: from.source.position(tag.start),
    kind: 'alias',
    exported: 1,
    target: pack(target),
  };
  setIfAny(binding, 'typeParameters', documentedTypeParameters(comment, from));
  from.module.declare(binding);
}

function parseSnippet(text: string): Statement | undefined {
  try {
    const { program, errors } = parseSource('comment.ts', text);
    return errors.length === 0 ? program.body[0] : undefined;
  } catch (error) {
    // A comment that nests too deep is passed over like any other that is not valid.
    if (error instanceof ContainerError && error.code === 'LIMIT_EXCEEDED') return undefined;
    throw error;
  }
}
