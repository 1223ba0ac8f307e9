import { resolve } from 'node:path';
import type { Node, ObjectExpression } from 'oxc-parser';
import { calledName, dottedNameOf, propertyOf } from '../../scan/facts/syntax.js';
import { walkSyntax } from '../../scan/outline/syntax-walk.js';
import { type ModuleView, PossibleValues } from './possible-values.js';

const OPENERS = new Set([
  'createContext',
  'loadBlueprint',
  'createHost',
  'ApplicationContext',
  'DefaultListableBeanFactory',
]);
const SOURCE_OPTIONS = ['scan', 'config', 'classes'] as const;

/** The options of a context as far as its code shows them. */
export interface WrittenOptions {
  readonly root: string | undefined;
  readonly classpath: string[];
  readonly scan: string[];
  readonly config: string[];
  readonly classes: string[];
  readonly beanNames: 'qualified' | undefined;
}

export function mayHoldOptions(text: string): boolean {
  return /\b(?:scan|config|classes)["']?\s*[:,}]|\bcreate(?:Context|Host)\b|\bloadBlueprint\b/.test(text);
}

/** Finds the objects that look like a context's options. The entry is never run to learn them. */
export function findWrittenOptions(module: ModuleView): WrittenOptions[] {
  const values = new PossibleValues(module);
  const objects = new Set<ObjectExpression>();
  walkSyntax(module.program, (node) => {
    const options = isOpener(node) ? node.arguments[0] : undefined;
    if (options?.type === 'ObjectExpression') objects.add(options);
    if (node.type === 'ObjectExpression' && SOURCE_OPTIONS.some((name) => values.of(propertyOf(node, name)).length > 0))
      objects.add(node);
    return true;
  });
  return [...objects]
    .sort((a, b) => a.start - b.start)
    .map((object) => {
      const read = (name: string): string[] => values.of(propertyOf(object, name));
      const [root] = read('root');
      return {
        root: root === undefined ? undefined : resolve(module.workingFolder, root),
        classpath: read('classpath'),
        scan: read('scan'),
        config: read('config'),
        classes: read('classes'),
        beanNames: read('beanNames').includes('qualified') ? 'qualified' : undefined,
      };
    });
}

function isOpener(node: Node): node is Extract<Node, { type: 'CallExpression' | 'NewExpression' }> {
  return OPENERS.has((node.type === 'NewExpression' ? dottedNameOf(node.callee) : calledName(node)) ?? '');
}
