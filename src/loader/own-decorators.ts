import type { Decorator, Program } from 'oxc-parser';
import { findDecorations, isRoastery } from '../scan/outline.js';

export interface Undecorated {
  /** Of the same length, with every other character in its place. */
  readonly text: string;
  /** Those of other libraries. */
  readonly remaining: readonly Decorator[];
  readonly hasAccessors: boolean;
}

/** roastery's decorators do nothing at run time, so they need no lowering, and what they name need not be imported. */
export function dropOwnDecorators(text: string, program: Program): Undecorated {
  const own = namesImportedFromRoastery(program);
  const { decorators, hasAccessors } = findDecorations(text, program);
  const remaining: Decorator[] = [];
  let kept = '';
  for (const decorator of decorators.sort((a, b) => a.start - b.start)) {
    if (decorator.start < kept.length) continue;
    if (!own.has(leadingNameOf(decorator) ?? '')) remaining.push(decorator);
    else kept += text.slice(kept.length, decorator.start) + blank(text.slice(decorator.start, decorator.end));
  }
  return { text: kept + text.slice(kept.length), remaining, hasAccessors };
}

function namesImportedFromRoastery(program: Program): Set<string> {
  const names = new Set<string>();
  for (const statement of program.body) {
    if (statement.type !== 'ImportDeclaration' || !isRoastery(statement.source.value)) continue;
    for (const { local } of statement.specifiers) names.add(local.name);
  }
  return names;
}

/** `Service` of `@Service()`, `roastery` of `@roastery.Service()`. */
function leadingNameOf({ expression }: Decorator): string | undefined {
  const callee = expression.type === 'CallExpression' ? expression.callee : expression;
  const leading = callee.type === 'MemberExpression' ? callee.object : callee;
  return leading.type === 'Identifier' ? leading.name : undefined;
}

export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}
