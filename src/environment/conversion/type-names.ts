import { ownDeclaration, platformDeclaration } from '../../model/own-types.js';
import { BIGINT, BOOLEAN, NUMBER, STRING, type Type, UNKNOWN } from '../../model/types.js';
import { WHOLE_NUMBER } from './scalars.js';

const JAVA_PACKAGE = /^java\.(?:lang|util|util\.regex|math|net|time)\./;

/** Each type with its plain names, and with its classes in Java's packages. */
const NAMES: readonly (readonly [type: Type, plain: string, java: string])[] = [
  [STRING, 'string String char', 'String CharSequence Character'],
  [WHOLE_NUMBER, 'int long short byte Integer Long', 'Integer Long Short Byte'],
  [NUMBER, 'number double float Number Double', 'Double Float Number BigDecimal'],
  [BOOLEAN, 'boolean Boolean', 'Boolean'],
  [BIGINT, 'bigint', 'BigInteger'],
  [UNKNOWN, 'unknown any object Object', 'Object'],
  [{ kind: 'array', element: UNKNOWN }, 'Array', 'List ArrayList LinkedList Collection Iterable'],
  [{ kind: 'set', element: UNKNOWN }, 'Set', 'Set HashSet LinkedHashSet TreeSet SortedSet'],
  [{ kind: 'map', key: UNKNOWN, value: UNKNOWN }, 'Map', 'Map HashMap LinkedHashMap TreeMap SortedMap'],
  [{ kind: 'record', key: STRING, value: UNKNOWN }, 'Record', 'Properties'],
  [platformDeclaration('global', 'Date').type, 'Date', 'Date Instant'],
  [platformDeclaration('global', 'URL').type, 'URL', 'URL URI'],
  [platformDeclaration('global', 'RegExp').type, 'RegExp', 'Pattern'],
  [ownDeclaration('Class').type, '', 'Class'],
];

/** The type that a bean file means by 'int', 'java.lang.String', 'number[]' or 'java.util.List'. */
export function simpleTypeNamed(name: string): Type | undefined {
  const [, base, brackets] = /^([\w.]+)((?:\[\]){0,8})$/.exec(name.trim()) ?? [];
  if (base === undefined) return undefined;
  const short = base.replace(JAVA_PACKAGE, '');
  let type = NAMES.find(([, plain, java]) => (short === base ? plain : java).split(' ').includes(short))?.[0];
  for (let left = brackets!.length; type !== undefined && left > 0; left -= 2) type = { kind: 'array', element: type };
  return type;
}
