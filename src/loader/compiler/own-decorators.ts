import type { Decorator, Program } from 'oxc-parser';
import { findDecorations, recogniseOwnDecorators } from '../../scan/outline/decorations.js';

export interface Undecorated {
  /** Of the same length, with every other character in its place. */
  readonly text: string;
  /** Those of other libraries. */
  readonly remaining: readonly Decorator[];
  readonly hasAccessors: boolean;
}

/** roastery's decorators do nothing at run time, so they need no lowering, and what they name need not be imported. */
export function dropOwnDecorators(text: string, program: Program): Undecorated {
  const isOwn = recogniseOwnDecorators(program);
  const { decorators, hasAccessors } = findDecorations(text, program);
  const remaining: Decorator[] = [];
  let kept = '';
  for (const decorator of decorators.sort((a, b) => a.start - b.start)) {
    if (decorator.start < kept.length) continue;
    if (!isOwn(decorator)) remaining.push(decorator);
    else kept += text.slice(kept.length, decorator.start) + blank(text.slice(decorator.start, decorator.end));
  }
  return { text: kept + text.slice(kept.length), remaining, hasAccessors };
}

export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}
