import type {
  TSImportType,
  TSLiteral,
  TSMappedType,
  TSTemplateLiteralType,
  TSTupleElement,
  TSTupleType,
  TSType,
  TSTypeLiteral,
  TSTypeParameterInstantiation,
} from 'oxc-parser';
import { MAX_NESTING } from '../../errors/limits.js';
import type { Extraction } from './extraction.js';
import type { TypeFacts } from './format.js';
import { readCallSignature, readTypeMembers, readUnnamedMembers } from './members.js';
import { dottedNameOf } from './syntax.js';

const KEYWORDS: Partial<Record<TSType['type'], string>> = {
  TSStringKeyword: 'string',
  TSNumberKeyword: 'number',
  TSBooleanKeyword: 'boolean',
  TSBigIntKeyword: 'bigint',
  TSSymbolKeyword: 'symbol',
  TSVoidKeyword: 'void',
  TSNeverKeyword: 'never',
  TSNullKeyword: 'null',
  TSUndefinedKeyword: 'undefined',
  TSAnyKeyword: 'any',
  TSUnknownKeyword: 'unknown!',
  TSObjectKeyword: 'object',
  TSThisType: 'this',
};
/** A computed type is known by its text, if that is no longer. */
const LONGEST_FORM = 300;

let depth = 0;

export function readType(node: TSType, from: Extraction): TypeFacts {
  const keyword = KEYWORDS[node.type];
  if (keyword !== undefined) return keyword;
  if (depth >= MAX_NESTING) return computed(node, `nested more than ${MAX_NESTING} deep`, from);
  depth++;
  try {
    return readCompound(node, from) ?? computed(node, 'a type that only the compiler can work out', from);
  } finally {
    depth--;
  }
}

/** A name, with its type arguments if it has any. */
export function reference(
  name: string,
  args: TSTypeParameterInstantiation | null | undefined,
  from: Extraction,
): TypeFacts {
  // The bare word stands for a function whose signature is not known.
  return args || name === 'Function' ? ['<>', name, ...argumentsOf(args, from)] : name;
}

function argumentsOf(args: TSTypeParameterInstantiation | null | undefined, from: Extraction): TypeFacts[] {
  return args?.params.map((type) => readType(type, from)) ?? [];
}

function readCompound(node: TSType, from: Extraction): TypeFacts | undefined {
  switch (node.type) {
    case 'TSTypeReference':
      return reference(dottedNameOf(node.typeName) ?? 'unknown', node.typeArguments, from);
    case 'TSImportType':
      return reference(nameOfImport(node, from), node.typeArguments, from);
    case 'TSArrayType':
      return ['[]', readType(node.elementType, from)];
    case 'TSUnionType':
    case 'TSIntersectionType':
      return [node.type === 'TSUnionType' ? '|' : '&', ...node.types.map((type) => readType(type, from))];
    case 'TSTupleType':
      return readTuple(node, from);
    case 'TSFunctionType':
    case 'TSConstructorType':
      return ['=>', [readCallSignature(node, from)]];
    case 'TSLiteralType':
      return readLiteral(node.literal);
    case 'TSTemplateLiteralType':
      return readTemplate(node, from);
    case 'TSTypeLiteral':
      return readObject(node, from);
    case 'TSMappedType':
      return readMapped(node, from);
    case 'TSTypeOperator':
      return node.operator === 'unique'
        ? ['unique', from.source.position(node.start)]
        : [node.operator, readType(node.typeAnnotation, from)];
    case 'TSIndexedAccessType':
      return ['index', readType(node.objectType, from), readType(node.indexType, from)];
    case 'TSTypeQuery': {
      const name =
        node.exprName.type === 'TSImportType' ? nameOfImport(node.exprName, from) : dottedNameOf(node.exprName);
      return name === undefined ? undefined : ['typeof', name, ...argumentsOf(node.typeArguments, from)];
    }
    case 'TSTypePredicate':
      if (node.asserts || node.typeAnnotation === null) return 'void';
      // A guard is a boolean that says more, as a branded one does.
      return ['&', 'boolean', ['{}', [['is', 0, 0, readType(node.typeAnnotation.typeAnnotation, from)]]]];
    case 'TSConditionalType':
      return computed(node, 'a conditional type', from);
    default:
      return undefined;
  }
}

function nameOfImport({ source, qualifier }: TSImportType, from: Extraction): string {
  const [imported = '*', ...rest] = (qualifier && dottedNameOf(qualifier)?.split('.')) ?? [];
  return [from.module.importUnnamed(source.value, imported), ...rest].join('.');
}

function readTuple({ elementTypes }: TSTupleType, from: Extraction): TypeFacts {
  const markOf = (item: TSTupleElement): string => {
    if (item.type === 'TSNamedTupleMember') return item.optional ? '?' : markOf(item.elementType);
    return item.type === 'TSRestType' ? '*' : item.type === 'TSOptionalType' ? '?' : '1';
  };
  const pattern = elementTypes.map(markOf).join('');
  const items = elementTypes.map((item) => readTupleElement(item, from));
  return /[?*]/.test(pattern) ? ['open tuple', pattern, ...items] : ['tuple', ...items];
}

function readTupleElement(element: TSTupleElement, from: Extraction): TypeFacts {
  if (element.type === 'TSNamedTupleMember') return readTupleElement(element.elementType, from);
  if (element.type === 'TSOptionalType') return readType(element.typeAnnotation, from);
  if (element.type === 'TSRestType') return ['index', readTupleElement(element.typeAnnotation, from), 'number'];
  return readType(element, from);
}

function readLiteral(literal: TSLiteral): TypeFacts {
  if (literal.type === 'TemplateLiteral') return ['=', literal.quasis[0]!.value.cooked ?? ''];
  if (literal.type === 'Literal')
    return typeof literal.value === 'bigint' ? ['&', 'bigint', ['=', `${literal.value}n`]] : ['=', literal.value];
  const { argument } = literal;
  return argument.type === 'Literal' && typeof argument.value === 'number' ? ['=', 0 - argument.value] : 'bigint';
}

function readTemplate({ quasis, types }: TSTemplateLiteralType, from: Extraction): TypeFacts {
  const parts = quasis.flatMap(({ value }, index): TypeFacts[] => {
    const text: TypeFacts = ['=', value.cooked ?? value.raw];
    return index < types.length ? [text, readType(types[index]!, from)] : [text];
  });
  return ['template', ...parts];
}

function readObject({ members }: TSTypeLiteral, from: Extraction): TypeFacts {
  const [first] = members;
  if (first === undefined) return ['{}', []];
  if (members.length === 1 && first.type === 'TSIndexSignature') {
    const key = first.parameters[0]?.typeAnnotation.typeAnnotation;
    return ['record', key ? readType(key, from) : 'string', readType(first.typeAnnotation.typeAnnotation, from)];
  }
  const isCallable = members.every(({ type }) => /^TS(Call|Construct)Signature/.test(type));
  const unnamed = readUnnamedMembers(members, from);
  if (isCallable) return ['=>', unnamed];
  return unnamed.length === 0
    ? ['{}', readTypeMembers(members, from)]
    : ['{}', readTypeMembers(members, from), unnamed];
}

/** `{ [K in Keys]: V }` is a record, as long as `V` does not depend on `K`. */
function readMapped(node: TSMappedType, from: Extraction): TypeFacts {
  const value = node.typeAnnotation && !node.nameType ? readType(node.typeAnnotation, from) : undefined;
  const isRecord = typeof value === 'string' && value !== node.key.name;
  if (!isRecord) return computed(node, 'a mapped type', from);
  const record: TypeFacts = ['record', readType(node.constraint, from), value];
  return node.optional && node.optional !== '-' ? ['<>', 'Partial', record] : record;
}

function computed(node: TSType, what: string, from: Extraction): TypeFacts {
  return ['computed', from.source.excerpt(node, LONGEST_FORM), what];
}
