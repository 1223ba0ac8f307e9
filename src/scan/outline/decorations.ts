import type { Decorator, Node, Program } from 'oxc-parser';
import { isRoastery } from '../resolution/specifiers.js';
import { walkSyntax } from './syntax-walk.js';

/** Every decorator of a module, and whether it has `accessor` fields, which came with them. */
export function findDecorations(text: string, program: Program): { decorators: Decorator[]; hasAccessors: boolean } {
  const decorators: Decorator[] = [];
  let hasAccessors = false;
  const mayHoldOne = ({ start, end }: Node): boolean => /@|\baccessor\b/.test(text.slice(start, end));
  walkSyntax(program, (node) => {
    if (node.type === 'Decorator') decorators.push(node);
    if (node.type === 'AccessorProperty') hasAccessors = true;
    // A class's decorators may stand before its `export`, outside the span of both.
    return (
      node.type.startsWith('Export') ||
      node.type === 'ClassDeclaration' ||
      node === program ||
      mayHoldOne(node) ||
      'decorators' in node
    );
  });
  return { decorators, hasAccessors };
}

export function recogniseOwnDecorators(program: Program): (decorator: Decorator) => boolean {
  const names = namesImportedFromRoastery(program);
  return (decorator) => names.has(leadingNameOf(decorator) ?? '');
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
