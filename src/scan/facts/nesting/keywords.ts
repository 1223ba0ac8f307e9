/** What a word does to the depth of the tree. */
export const enum Role {
  Name,
  If,
  Else,
  Loop,
  While,
  Do,
  /** Starts a statement or a clause, and an expression follows. */
  Lead,
  /** Goes on with a statement after its block. */
  Handler,
  Prefix,
  Void,
  TypePrefix,
  Yield,
  /** Its body costs the parser much more than other brackets do. */
  Container,
  Alias,
  // The rest are keywords only after an operand.
  Infix,
  TypeInfix,
  Extends,
}

const WORDS: readonly (readonly [Role, string])[] = [
  [Role.If, 'if'],
  [Role.Else, 'else'],
  [Role.Loop, 'for with'],
  [Role.While, 'while'],
  [Role.Do, 'do'],
  [Role.Lead, 'return throw case default'],
  [Role.Handler, 'catch finally'],
  [Role.Prefix, 'new typeof delete await'],
  [Role.Void, 'void'],
  [Role.TypePrefix, 'keyof readonly unique infer'],
  [Role.Yield, 'yield'],
  [Role.Container, 'class function namespace'],
  [Role.Alias, 'type'],
  [Role.Infix, 'in instanceof of'],
  [Role.TypeInfix, 'as satisfies is'],
  [Role.Extends, 'extends'],
];

const KEYWORDS = WORDS.flatMap(([role, words]) => words.split(' ').map((word) => ({ word, role })));

/** Two letters and the length tell the keywords apart, so no word has to be cut out of the text. 0 is for no keyword. */
const SLOTS = new Uint8Array(1 << 14);
for (const [index, { word }] of KEYWORDS.entries()) SLOTS[slotOf(word, 0, word.length)] = index + 1;

export function roleOf(text: string, start: number, end: number): Role {
  const length = end - start;
  const found = length < 2 || length > 15 ? 0 : SLOTS[slotOf(text, start, length)]!;
  if (found === 0) return Role.Name;
  const { word, role } = KEYWORDS[found - 1]!;
  return text.startsWith(word, start) ? role : Role.Name;
}

function slotOf(text: string, start: number, length: number): number {
  return ((text.charCodeAt(start) & 31) << 9) | ((text.charCodeAt(start + 1) & 31) << 4) | length;
}
