import { SourceCost } from '../../../errors/limits.js';
import {
  Code,
  endOf,
  endOfLine,
  endOfRegExp,
  endOfString,
  endOfTemplateText,
  endOfWord,
  isDigit,
  isInWord,
  isLineEnd,
} from './characters.js';
import { type DepthGauge, Opener } from './depth-gauge.js';
import { skimJsx, startsTag } from './jsx.js';
import { Role, roleOf } from './keywords.js';

/** The previous token. From `Operand` on it ended an operand, so that a `/` divides and a `(` calls. */
const enum After {
  StatementStart,
  Operator,
  Dot,
  HeaderKeyword,
  Operand,
  Name,
  AliasKeyword,
  Brace,
}

interface Dialect {
  readonly isTypeScript: boolean;
  readonly hasJsx: boolean;
}

/**
 * Goes through the tokens of a source once, and tells a gauge how each nests. It knows only enough grammar to see where
 * a statement ends without a semicolon, and what a `/`, a `<` or a `|` means. Methods return the next offset.
 */
export class Skimmer {
  readonly #text: string;
  readonly #gauge: DepthGauge;
  readonly #dialect: Dialect;
  #after = After.StatementStart;
  #isNewLine = false;
  /** The end of a line in which a regular expression was not closed. Searching it again would be quadratic. */
  #noRegExpBefore = 0;

  constructor(text: string, gauge: DepthGauge, dialect: Dialect) {
    this.#text = text;
    this.#gauge = gauge;
    this.#dialect = dialect;
  }

  /** Stops at the token that takes the gauge past a limit, and returns its offset. */
  run(): number {
    const text = this.#text;
    const gauge = this.#gauge;
    let offset = text.startsWith('#!') ? endOfLine(text, 0) : 0;
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      if (code <= Code.Space || (code >= 128 && !isInWord(code))) {
        if (code !== Code.Space && isLineEnd(code)) this.#isNewLine = true;
        offset++;
      } else if (code === Code.Slash && isComment(text.charCodeAt(offset + 1))) {
        offset = this.#comment(offset);
      } else {
        let end = isInWord(code) ? this.#word(offset, code) : this.#punctuation(offset + 1, code);
        if (gauge.excess !== undefined) return offset;
        if (gauge.level.opener >= Opener.JsxTag) end = this.#jsx(end);
        if (gauge.excess !== undefined) return end - 1;
        this.#isNewLine = false;
        offset = end;
      }
    }
    return offset;
  }

  #comment(start: number): number {
    if (this.#text.charCodeAt(start + 1) === Code.Slash) return endOfLine(this.#text, start);
    const end = endOf('*/', this.#text, start + 2);
    for (let at = start; at < end && !this.#isNewLine; at++) this.#isNewLine = isLineEnd(this.#text.charCodeAt(at));
    return end;
  }

  #jsx(start: number): number {
    const end = skimJsx(this.#text, start, this.#gauge);
    const last = this.#text.charCodeAt(end - 1);
    const hasOpened = last === Code.OpenBrace || last === Code.Less;
    this.#after = hasOpened ? After.Operator : After.Operand;
    return end;
  }

  #word(start: number, first: number): number {
    const text = this.#text;
    let end = endOfWord(text, start + 1);
    if (isDigit(first) && text.charCodeAt(end) === Code.Dot) end = endOfWord(text, end + 1);
    const role = this.#after === After.Dot ? Role.Name : roleOf(text, start, end);
    if (role >= Role.Infix && this.#after >= After.Operand) {
      this.#after = this.#infixKeyword(role);
      return end;
    }
    if (this.#after === After.AliasKeyword && !this.#isNewLine) {
      this.#gauge.level.inType = this.#gauge.level.typesOnly = true;
    }
    if (role !== Role.Handler) this.#startOperand();
    this.#after = role === Role.Name ? After.Name : this.#keyword(role);
    return end;
  }

  /** An operand after another, with a line end or a block between them, begins a new statement. */
  #startOperand(): void {
    if (this.#after === After.Brace || (this.#isNewLine && this.#after >= After.Operand)) this.#endStatement();
  }

  #endStatement(): void {
    this.#dropAngles();
    this.#gauge.endStatement();
    this.#after = After.StatementStart;
  }

  #keyword(role: Role): After {
    const gauge = this.#gauge;
    const { level } = gauge;
    switch (role) {
      case Role.If:
        gauge.chainStatement();
        level.lastIf = level.statements;
        return After.HeaderKeyword;
      case Role.Else:
        level.statements = level.lastIf;
        return After.StatementStart;
      case Role.Do:
        gauge.chainStatement();
        level.openDos++;
        return After.StatementStart;
      case Role.While:
        if (level.openDos === 0 || level.statements > 0) return this.#keyword(Role.Loop);
        level.openDos--;
        return After.Name;
      case Role.Loop:
        gauge.chainStatement();
        return After.HeaderKeyword;
      case Role.Lead:
        gauge.endExpression();
        return After.Operator;
      case Role.Void:
        return level.inType ? After.Name : this.#keyword(Role.Prefix);
      case Role.TypePrefix:
        return this.#dialect.isTypeScript ? this.#keyword(Role.Prefix) : After.Name;
      case Role.Prefix:
        // This is `for await`.
        if (this.#after === After.HeaderKeyword) return After.HeaderKeyword;
        gauge.extendOperand(SourceCost.branch);
        return After.Operator;
      case Role.Yield:
        gauge.chainExpression(SourceCost.branch);
        return After.Operator;
      case Role.Container:
        gauge.extendOperand(SourceCost.branch);
        return After.Name;
      case Role.Alias:
        return this.#dialect.isTypeScript ? After.AliasKeyword : After.Name;
      default:
        return After.Name;
    }
  }

  #infixKeyword(role: Role): After {
    const { level } = this.#gauge;
    if (role === Role.Extends) level.afterExtends = true;
    else this.#gauge.chainOperand(SourceCost.link);
    if (role !== Role.Infix) level.inType = this.#dialect.isTypeScript;
    return After.Operator;
  }

  /** `next` is the offset after the character `code`. */
  #punctuation(next: number, code: number): number {
    switch (code) {
      case Code.OpenParenthesis:
        return this.#openBracket(next, this.#after === After.HeaderKeyword ? Opener.Header : Opener.Parenthesis);
      case Code.OpenSquare:
        return this.#openBracket(next, Opener.Square);
      case Code.OpenBrace:
        return this.#openBrace(next);
      case Code.CloseParenthesis:
      case Code.CloseSquare:
        return this.#closeBracket(next);
      case Code.CloseBrace:
        return this.#closeBrace(next);
      case Code.Semicolon:
        this.#endStatement();
        return next;
      case Code.Comma:
        this.#gauge.endExpression();
        this.#gauge.level.hasComma = true;
        this.#after = After.Operator;
        return next;
      case Code.Dot:
        return this.#dot(next);
      case Code.Quote:
      case Code.DoubleQuote:
        this.#startOperand();
        this.#after = After.Operand;
        return endOfString(this.#text, next, code);
      case Code.Backtick:
        this.#gauge.extendOperand(SourceCost.branch);
        return this.#templateText(next);
      case Code.Equals:
        return this.#equals(next);
      case Code.Question:
        return this.#question(next);
      case Code.Colon:
        return this.#colon(next);
      case Code.Less:
        return this.#less(next);
      case Code.Greater:
        return this.#greater(next);
      case Code.Slash:
        return this.#slash(next);
      case Code.Bang:
        return this.#text.charCodeAt(next) === Code.Equals ? this.#equality(next) : this.#unary(next);
      case Code.Tilde:
        return this.#unary(next);
      case Code.Plus:
      case Code.Minus:
        if (this.#text.charCodeAt(next) === code) return this.#unary(next + 1);
        return this.#after < After.Operand ? this.#unary(next) : this.#binary(next);
      case Code.Star:
        return this.#star(next);
      case Code.Bar:
      case Code.Ampersand:
        return this.#barOrAmpersand(next, code);
      default:
        return this.#binary(next);
    }
  }

  #openBracket(next: number, opener: Opener): number {
    // A type does not go on in the next line with a bracket, but the next member may begin with one.
    if (this.#gauge.level.inType && this.#isNewLine) this.#startOperand();
    if (this.#after >= After.Operand) this.#gauge.extendOperand(SourceCost.link);
    this.#gauge.open(opener, this.#gauge.level.inType);
    this.#after = After.Operator;
    return next;
  }

  #openBrace(next: number): number {
    const isObject = this.#after === After.Operator && !this.#gauge.level.inType;
    this.#gauge.open(isObject ? Opener.Object : Opener.Block, false);
    this.#after = After.StatementStart;
    return next;
  }

  #closeBracket(next: number): number {
    this.#dropAngles();
    const { opener } = this.#gauge.level;
    if (opener >= Opener.Parenthesis && opener <= Opener.Square) this.#gauge.close();
    this.#after = opener === Opener.Header ? After.StatementStart : After.Operand;
    return next;
  }

  /** It also closes whatever was left open inside, so that a misread token has no effect beyond its block. */
  #closeBrace(next: number): number {
    const gauge = this.#gauge;
    while (!gauge.isOutermost) {
      const { opener } = gauge.level;
      gauge.close();
      if (opener === Opener.Substitution) return this.#templateText(next);
      if (opener <= Opener.Object) break;
    }
    this.#after = After.Brace;
    return next;
  }

  #templateText(start: number): number {
    const end = endOfTemplateText(this.#text, start);
    const isOpen = this.#text.charCodeAt(end - 1) === Code.OpenBrace;
    if (isOpen) this.#gauge.open(Opener.Substitution, this.#gauge.level.inType);
    this.#after = isOpen ? After.Operator : After.Operand;
    return end;
  }

  #dot(next: number): number {
    const isSpread = this.#text.charCodeAt(next) === Code.Dot;
    this.#gauge.extendOperand(SourceCost.link);
    this.#after = isSpread ? After.Operator : After.Dot;
    return isSpread ? next + 2 : next;
  }

  #equals(next: number): number {
    const second = this.#text.charCodeAt(next);
    if (second === Code.Equals) return this.#equality(next);
    this.#assignment(next);
    if (second !== Code.Greater) return next;
    this.#after = After.StatementStart;
    return next + 1;
  }

  #assignment(end: number): number {
    this.#gauge.chainExpression(SourceCost.branch);
    this.#gauge.level.inType = this.#gauge.level.typesOnly;
    this.#after = After.Operator;
    return end;
  }

  #question(next: number): number {
    const second = this.#text.charCodeAt(next);
    if (second === Code.Question) return this.#binary(next + 1);
    if (second === Code.Dot && !isDigit(this.#text.charCodeAt(next + 1))) return this.#dot(next + 1);
    if (second === Code.Colon) return next;
    const isType = this.#gauge.level.afterExtends;
    if (!isType) this.#dropAngles();
    this.#gauge.chainExpression(isType ? SourceCost.link : SourceCost.branch);
    const { level } = this.#gauge;
    level.openConditions++;
    level.afterExtends = false;
    level.inType = isType;
    this.#after = After.Operator;
    return next;
  }

  #colon(next: number): number {
    const gauge = this.#gauge;
    if (gauge.level.openConditions === 0) this.#dropAngles();
    const { level } = gauge;
    const endsBranch = level.openConditions > 0;
    if (endsBranch) level.openConditions--;
    else level.inType = this.#dialect.isTypeScript && level.opener !== Opener.Object;
    const mayBeLabel = !endsBranch && this.#after >= After.Name;
    gauge.chainExpression(mayBeLabel ? SourceCost.branch : 0);
    this.#after = After.Operator;
    return next;
  }

  #less(next: number): number {
    const text = this.#text;
    const gauge = this.#gauge;
    const second = text.charCodeAt(next);
    if (gauge.level.inType && this.#isNewLine) this.#startOperand();
    if (this.#after < After.Operand) {
      const isTag = this.#dialect.hasJsx && !gauge.level.inType && startsTag(text, next);
      gauge.extendOperand(SourceCost.link);
      gauge.open(isTag ? Opener.JsxTag : Opener.LeadingAngle, !isTag);
    } else if (second === Code.Less) {
      return this.#binary(next + 1);
    } else if (second === Code.Equals || !this.#dialect.isTypeScript) {
      return this.#operator(second === Code.Equals ? next + 1 : next);
    } else {
      gauge.extendOperand(SourceCost.link);
      gauge.open(isInWord(text.charCodeAt(next - 2)) ? Opener.Angle : Opener.LooseAngle, true);
    }
    this.#after = After.Operator;
    return next;
  }

  #greater(next: number): number {
    const { opener } = this.#gauge.level;
    if (isAngle(opener)) {
      this.#gauge.close();
      this.#after = opener === Opener.LeadingAngle ? After.Operator : After.Operand;
      return next;
    }
    if (this.#text.charCodeAt(next) === Code.Equals) return this.#operator(next + 1);
    let end = next;
    while (end < next + 2 && this.#text.charCodeAt(end) === Code.Greater) end++;
    return this.#binary(end);
  }

  /** Closes each `<` that has turned out to be a comparison. A comma after it belonged to the list around it. */
  #dropAngles(): void {
    const gauge = this.#gauge;
    let hasComma = false;
    while (isAngle(gauge.level.opener)) {
      hasComma ||= gauge.level.hasComma;
      gauge.close();
    }
    if (hasComma) gauge.endExpression();
  }

  #slash(next: number): number {
    const mayBeRegExp = this.#after < After.Operand || this.#after === After.Brace;
    if (!mayBeRegExp || next < this.#noRegExpBefore) return this.#binary(next);
    const end = endOfRegExp(this.#text, next);
    if (end === -1) {
      this.#noRegExpBefore = endOfLine(this.#text, next);
      return this.#binary(next);
    }
    this.#startOperand();
    this.#after = After.Operand;
    return end;
  }

  #star(next: number): number {
    if (this.#text.charCodeAt(next) !== Code.Star) return this.#binary(next);
    // `**` groups to the right, so the parser recurses as it does for a prefix.
    this.#gauge.extendOperand(SourceCost.branch);
    this.#after = After.Operator;
    return next + 1;
  }

  #barOrAmpersand(next: number, code: number): number {
    if (this.#text.charCodeAt(next) === code) return this.#binary(next + 1);
    if (!this.#gauge.level.inType) return this.#binary(next);
    // A union or an intersection is a flat list, and real ones have many thousands of members.
    this.#gauge.chainOperand(0);
    this.#after = After.Operator;
    return next;
  }

  #unary(end: number): number {
    this.#startOperand();
    const isPrefix = this.#after < After.Operand;
    // The parser takes `!T` for a type as well, at a far greater cost.
    this.#gauge.extendOperand(isPrefix && this.#gauge.level.inType ? SourceCost.branch : SourceCost.link);
    this.#after = isPrefix ? After.Operator : After.Operand;
    return end;
  }

  #equality(next: number): number {
    return this.#operator(this.#text.charCodeAt(next + 1) === Code.Equals ? next + 2 : next + 1);
  }

  /** An operator that a `=` would make an assignment. */
  #binary(end: number): number {
    return this.#text.charCodeAt(end) === Code.Equals ? this.#assignment(end + 1) : this.#operator(end);
  }

  #operator(end: number): number {
    this.#dropAngles();
    this.#gauge.chainOperand(SourceCost.link);
    this.#gauge.level.inType = false;
    this.#after = After.Operator;
    return end;
  }
}

function isComment(second: number): boolean {
  return second === Code.Slash || second === Code.Star;
}

function isAngle(opener: Opener): boolean {
  return opener >= Opener.Angle && opener <= Opener.LeadingAngle;
}
