/** Leaves joined by `&&`, `||` and `!`. */
export type Logic<Leaf> =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Logic<Leaf>[] }
  | { readonly kind: 'not'; readonly part: Logic<Leaf> }
  | { readonly kind: 'leaf'; readonly leaf: Leaf };

export interface NamePattern {
  readonly kind: 'name';
  /** `shop.Till`, `shop..*Service`, `./till.ts#Till`. */
  readonly name: string;
  /** It ends in `+`. */
  readonly subtypes: boolean;
  readonly args: readonly TypePattern[];
  /** How many `[]` follow it. */
  readonly dimensions: number;
}

/** `@shop.Timed`: whatever carries that decorator. */
export interface AnnotationPattern {
  readonly kind: 'annotated';
  readonly annotation: TypePattern;
}

export type TypePattern = Logic<NamePattern | AnnotationPattern>;

/** `..`: any number of parameters, or of parts of a dotted name. */
export const GAP = '..';

export const MODIFIERS = ['public', 'protected', 'private', 'static', 'final', 'synchronized', 'async'] as const;
export type Modifier = (typeof MODIFIERS)[number];

export interface ExecutionPattern {
  readonly kind: 'execution';
  readonly annotations: readonly { readonly annotation: TypePattern; readonly wanted: boolean }[];
  readonly modifiers: readonly { readonly modifier: Modifier; readonly wanted: boolean }[];
  readonly returns: TypePattern;
  readonly declaringType: TypePattern | undefined;
  readonly name: string;
  readonly parameters: readonly ArgumentPattern[];
}

export const TYPE_DESIGNATORS = ['within', 'this', 'target', '@annotation', '@within', '@target'] as const;
export type TypeDesignator = (typeof TYPE_DESIGNATORS)[number];

/** Between the parentheses of `args`, `@args` or a named pointcut. A plain name may be that of a parameter. */
export type ArgumentPattern = TypePattern | typeof GAP;

export type Designator =
  | ExecutionPattern
  | { readonly kind: TypeDesignator; readonly type: TypePattern }
  | { readonly kind: 'bean'; readonly name: string }
  | { readonly kind: 'args' | '@args'; readonly args: readonly ArgumentPattern[] }
  | { readonly kind: 'reference'; readonly name: string; readonly args: readonly TypePattern[] };

export type PointcutSyntax = Logic<Designator>;

/** The name that a pattern consists of, if it is nothing more. */
export function plainNameOf(pattern: ArgumentPattern): string | undefined {
  if (pattern === GAP || pattern.kind !== 'leaf' || pattern.leaf.kind !== 'name') return undefined;
  const { name, subtypes, args, dimensions } = pattern.leaf;
  return subtypes || args.length + dimensions > 0 ? undefined : name;
}
