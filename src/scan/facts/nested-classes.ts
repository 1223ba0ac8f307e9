import type { Class, Node, Program } from 'oxc-parser';
import { readClass } from './declarations.js';
import type { Extraction } from './extraction.js';
import { walk } from './syntax.js';

const CLASS_KEYWORD = /\bclass[\s{<]/g;

/**
 * Declares the classes inside functions and blocks. No bean can be made of one, but a component there should get an
 * error and not vanish. Only the parts of the tree that hold the keyword are walked.
 */
export function declareNestedClasses(program: Program, text: string, from: Extraction): void {
  const keywords = Array.from(text.matchAll(CLASS_KEYWORD), (match) => match.index);
  if (keywords.length <= from.classBodies.size) return;
  for (const statement of program.body) {
    const inside = keywords.filter((offset) => offset >= statement.start && offset < statement.end);
    walk(statement, (node, parent) => {
      const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
      if (isClass && !from.classBodies.has(node.body.start)) declareNested(node, parent, statement, from);
      return inside.some((offset) => offset >= node.start && offset < node.end);
    });
  }
}

function declareNested(node: Class, parent: Node | undefined, statement: Node, from: Extraction): void {
  const variable = parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier' ? parent.id : undefined;
  const id = variable ?? node.id;
  if (id === null && node.decorators.length === 0) return;
  // The classes of one statement share a scope, in which they find each other first.
  const scope = from.module.namespace(`local@${statement.start}`, from.source.position(statement.start));
  const written = id?.name ?? 'anonymous';
  const name = scope.has(written) ? `${written}@${node.start}` : written;
  scope.declare(readClass(node, { name, start: (id ?? node).start, tags: from.docs.before(node) }, from));
}
