export type BinaryOperator =
  | 'or'
  | 'and'
  | '=='
  | '!='
  | '<'
  | '<='
  | '>'
  | '>='
  | 'matches'
  | 'between'
  | 'instanceof'
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '^';

/** Runs of operators and of steps are lists, so that only real nesting makes the tree deep. */
export type Expression =
  | { readonly kind: 'literal'; readonly value: unknown }
  /** A bean or, inside a selection or projection, a property of the item. */
  | { readonly kind: 'name' | 'bean' | 'type'; readonly name: string }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'this' }
  /** Asks for a bean that may not exist. */
  | { readonly kind: 'containsObject' | 'getObject'; readonly bean: Expression }
  | { readonly kind: 'new'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'list'; readonly items: readonly Expression[] }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [Expression, Expression])[] }
  | { readonly kind: 'unary'; readonly operator: '!' | '-' | '+'; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly first: Expression; readonly rest: readonly Operation[] }
  | { readonly kind: 'ternary'; readonly condition: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'elvis'; readonly value: Expression; readonly fallback: Expression }
  | { readonly kind: 'path'; readonly start: Expression; readonly steps: readonly Step[] };

export interface Operation {
  readonly operator: BinaryOperator;
  readonly operand: Expression;
}

/** `safe` is `?.`, which gives null for null. */
export type Step = { readonly safe: boolean } & (
  | { readonly kind: 'property'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'index'; readonly index: Expression }
  | { readonly kind: 'all' | 'first' | 'last' | 'project'; readonly body: Expression }
);
