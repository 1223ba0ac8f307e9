import { MAX_SOURCE_DEPTH, SourceCost } from '../../../errors/limits.js';

/** What opened a level. Those up to `Angle` are brackets as a reader sees them. */
export const enum Opener {
  Block,
  Object,
  Parenthesis,
  /** The parenthesis after `if`, `for`, `while` or `with`, which a statement follows. */
  Header,
  Square,
  /** A `<` that touches the name before it. */
  Angle,
  /** Any other `<` after an operand. It is probably a comparison, but the parser tries type arguments first. */
  LooseAngle,
  /** A `<` before an operand: a type assertion, or the type parameters of a function. */
  LeadingAngle,
  Substitution,
  JsxTag,
  JsxChildren,
}

/** The inside of one pair of brackets. Its four chains are listed from the loosest to the tightest. */
export class Level {
  opener = Opener.Block;
  /** The depth at which this level starts, and the greatest that was reached in it. */
  base = 0;
  peak = 0;

  statements = 0;
  assignments = 0;
  operators = 0;
  operand = 0;

  // In `(…).a + b` the links come after what they enclose, so the heights of finished parts are kept.
  tallestBracket = 0;
  tallestOperand = 0;

  /** The chain of statements at the last `if`, which an `else` continues. */
  lastIf = 0;
  openDos = 0;
  openConditions = 0;
  afterExtends = false;
  hasComma = false;
  inType = false;
  /** The whole statement is a type, so `=`, `=>` and `,` do not lead back to an expression. */
  typesOnly = false;
  /** The whole level is a type. */
  withinType = false;
}

/** Adds up how deep the syntax tree is, in the costs of `SourceCost`. A looser link ends the tighter chains. */
export class DepthGauge {
  level = new Level();
  deepest = 0;
  excess: 'brackets' | 'depth' | undefined = undefined;

  /** Levels are reused, since a large file opens hundreds of thousands. */
  readonly #levels = [this.level];
  readonly #mostBrackets: number;
  #index = 0;
  #brackets = 0;

  constructor(mostBrackets: number) {
    this.#mostBrackets = mostBrackets;
  }

  get isOutermost(): boolean {
    return this.#index === 0;
  }

  open(opener: Opener, withinType: boolean): void {
    const base = depthOf(this.level) + SourceCost.bracket;
    const level = (this.level = this.#levels[++this.#index] ??= new Level());
    level.opener = opener;
    level.base = level.peak = base;
    level.lastIf = level.openDos = 0;
    level.hasComma = false;
    level.withinType = withinType;
    this.endStatement();
    if (opener <= Opener.Angle && ++this.#brackets > this.#mostBrackets) this.excess = 'brackets';
    this.#reach(base);
  }

  close(): void {
    const { opener, peak } = this.level;
    const outer = (this.level = this.#levels[--this.#index]!);
    if (opener <= Opener.Angle) this.#brackets--;
    outer.peak = Math.max(outer.peak, peak);
    // A header lies beside the statement that follows it, not below.
    if (opener !== Opener.Header) outer.tallestBracket = Math.max(outer.tallestBracket, peak - depthOf(outer));
  }

  /** A prefix, a call or a member. */
  extendOperand(cost: number): void {
    const { level } = this;
    level.operand += cost;
    this.#reach(depthOf(level) + level.tallestBracket);
  }

  /** A binary operator. */
  chainOperand(cost: number): void {
    const { level } = this;
    level.tallestOperand = Math.max(level.tallestOperand, level.operand + level.tallestBracket);
    level.operand = level.tallestBracket = 0;
    level.operators += cost;
    this.#reach(depthOf(level) + level.tallestOperand);
  }

  /** What takes all the rest of an expression: an assignment, an arrow, a branch of `?:`. A label is counted so too. */
  chainExpression(cost: number): void {
    const { level } = this;
    level.operators = level.operand = level.tallestBracket = level.tallestOperand = 0;
    level.assignments += cost;
    this.#reach(depthOf(level));
  }

  /** An `if` or a loop, whose body is the next statement. */
  chainStatement(): void {
    const { level } = this;
    level.statements += level.assignments + SourceCost.branch;
    this.endExpression();
    this.#reach(depthOf(level));
  }

  endExpression(): void {
    const { level } = this;
    level.assignments = level.operators = level.operand = level.tallestBracket = level.tallestOperand = 0;
    level.openConditions = 0;
    level.afterExtends = false;
    level.inType = level.typesOnly = level.withinType;
  }

  endStatement(): void {
    this.level.statements = 0;
    this.endExpression();
  }

  #reach(depth: number): void {
    if (depth <= this.level.peak && depth <= this.deepest) return;
    this.level.peak = Math.max(this.level.peak, depth);
    this.deepest = Math.max(this.deepest, depth);
    if (depth > MAX_SOURCE_DEPTH) this.excess ??= 'depth';
  }
}

function depthOf(level: Level): number {
  return level.base + level.statements + level.assignments + level.operators + level.operand;
}
