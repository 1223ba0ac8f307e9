import type { Member, Signature } from './declaration.js';
import { Blank, blanksOf, type Type } from './types.js';

const LONGEST_BRIEF = 80;
/** One that is no longer may be repeated in a message. */
const LONGEST_NAME = 40;
const DEEPEST_BRIEF = 4;

interface Style {
  /** How many levels of parts are still shown. */
  readonly depth: number;
  /** Aliases are named, and what only the compiler tells apart is shown. */
  readonly asWritten: boolean;
}

/** The type as a user would write it. One that is written in place is just `object` or `function`. */
export function describeType(type: Type): string {
  return print(type, { depth: Infinity, asWritten: false });
}

/**
 * For a message: as it was written, with as many levels as fit.
 * @internal
 */
export function briefType(type: Type): string {
  let text = '';
  for (let depth = DEEPEST_BRIEF; depth >= 0 && (text === '' || text.length > LONGEST_BRIEF); depth--)
    text = print(type, { depth, asWritten: true });
  return text.length > LONGEST_BRIEF ? `${text.slice(0, LONGEST_BRIEF)}…` : text;
}

/**
 * For a message that has given the type once already. Undefined if it is too long to repeat.
 * @internal
 */
export function shortName(type: Type): string | undefined {
  const text = briefType(type);
  return text.length > LONGEST_NAME ? undefined : text;
}

function print(type: Type, style: Style): string {
  const inner: Style = { ...style, depth: style.depth - 1 };
  const part = (it: Type): string => (inner.depth < 0 ? '…' : print(it, inner) + blanksIn(it, style));
  const generic = (name: string, args: readonly Type[]): string =>
    args.length === 0 ? name : `${name}<${inner.depth < 0 ? '…' : args.map(part).join(', ')}>`;
  const alias = style.asWritten ? type.aliases?.at(-1) : undefined;
  if (style.asWritten && type.detail?.origin?.text !== undefined && alias === undefined) return type.detail.origin.text;
  if (alias?.declaration.location !== undefined && type.kind !== 'named')
    return generic(alias.declaration.name, alias.args);

  const readonly = style.asWritten && type.detail?.view === 'readonly' ? 'Readonly' : '';
  switch (type.kind) {
    case 'primitive':
      return style.asWritten && type.name === 'void' && type.nullable
        ? blankNamesOf(type).join(' | ') || 'never'
        : type.name;
    case 'variable':
      return type.name;
    case 'literal':
      if (style.asWritten && enumMemberOf(type) !== undefined) return enumMemberOf(type)!;
      return typeof type.value === 'string' ? `'${type.value}'` : String(type.value);
    case 'array': {
      const { tuple, view } = (style.asWritten && type.detail) || {};
      if (view !== undefined && view !== 'readonly') return generic(view, [type.element]);
      const needsBrackets = type.element.kind === 'union' || (style.asWritten && type.element.kind === 'function');
      const plain = needsBrackets ? `(${part(type.element)})[]` : `${part(type.element)}[]`;
      return (view ? 'readonly ' : '') + (tuple ? `[${tuple.items.map(part).join(', ')}]` : plain);
    }
    case 'set':
      return generic(`${readonly}Set`, [type.element]);
    case 'map':
      return generic(`${readonly}Map`, [type.key, type.value]);
    case 'record':
      return generic('Record', [type.key, type.value]);
    case 'promise':
      return generic('Promise', [type.value]);
    case 'union':
    case 'intersection':
      return type.members.map((member) => print(member, style)).join(type.kind === 'union' ? ' | ' : ' & ');
    case 'named':
      return generic(type.declaration.name, type.args.slice(0, style.asWritten ? type.detail?.writtenArgs : undefined));
    case 'unresolved':
      return type.text;
    case 'unknown':
      return (style.asWritten && type.detail?.keyword) || 'unknown';
    default:
      return style.asWritten ? printInPlace(type, inner) : type.kind;
  }
}

function printInPlace(type: Type, style: Style): string {
  const isShown = style.depth >= 0;
  const part = (it: Type): string => print(it, style) + blanksIn(it, style);
  const parametersOf = ({ parameters }: Signature): string =>
    parameters
      .map(({ name, rest, optional, type: it }) => `${rest ? '...' : ''}${name}${optional ? '?' : ''}: ${part(it)}`)
      .join(', ');
  if (type.kind === 'object') {
    const { members } = type;
    const printMember = ({ name, optional, signatures: [call], type: it }: Member): string =>
      `${name}${optional ? '?' : ''}${call ? `(${parametersOf(call)})` : ''}: ${part(it)}`;
    return members.length === 0 ? '{}' : `{ ${isShown ? members.map(printMember).join('; ') : '…'} }`;
  }
  const [call] = type.detail?.unnamed ?? [];
  if (call === undefined) return 'function';
  const text = isShown ? `(${parametersOf(call.signatures[0]!)}) => ${part(call.type)}` : '(…) => …';
  return call.name === '()' ? text : `new ${text}`;
}

function blanksIn(type: Type, { asWritten }: Style): string {
  const isShown = asWritten && !(type.kind === 'primitive' && type.name === 'void');
  return isShown
    ? blankNamesOf(type)
        .map((name) => ` | ${name}`)
        .join('')
    : '';
}

function blankNamesOf(type: Type): string[] {
  return Object.entries(Blank).flatMap(([name, bit]) => (blanksOf(type) & bit ? name : []));
}

function enumMemberOf({ value, detail }: Extract<Type, { kind: 'literal' }>): string | undefined {
  const [brand] = detail?.brands ?? [];
  if (brand?.kind !== 'named') return undefined;
  const member = [...brand.declaration.enumValues].find(([, other]) => other === value);
  return member && `${brand.declaration.name}.${member[0]}`;
}
