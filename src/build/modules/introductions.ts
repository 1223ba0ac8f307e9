// A module announces its top-level classes when it ends. That is too late for some, and leaves out those of functions.
// `roastery run` then compares a class's text with the sources, which a build does not have.

import type { Class, Node } from 'oxc-parser';
import { LOADER } from '../../loader/compiler/emit/emission.js';
import { parseSource } from '../../scan/facts/parse.js';
import { walkSyntax } from '../../scan/outline/syntax-walk.js';

export interface Insertion {
  readonly at: number;
  readonly text: string;
}

const HANDS_OVER_CLASSES = /\.(?:register(?:Bean\w*)?|(?:create|autowire|initialize)Bean\w*)\(|\bclasses\s*[:,}]/;
/** In a source: a class inside a block, or one that is a value. */
const INNER_CLASS = /(?:^[ \t]+(?:export |abstract )*|(?:\breturn|[=>(,]) *|(?:[ \t{]@[\w$.]+(?:\(.*\))? )+)class\b/m;

/** The names of the classes that a compiled source announces. */
export function announcedIn(code: string): string[] {
  const at = code.lastIndexOf(`${LOADER}.announce([`);
  const announcement = at === -1 ? '' : code.slice(at, code.indexOf(']', at));
  return announcement.split('"').filter((_, index) => index % 2 === 1);
}

/** Makes each class say which it is as soon as it exists: by its name, and its place among its namesakes. In the order of the code. */
export function introductionsFor(code: string, text: string, isEntry: boolean): Insertion[] {
  if (!code.includes('class') || !(isEntry || HANDS_OVER_CLASSES.test(text) || INNER_CLASS.test(text))) return [];
  const names = new Map<Class, string>();
  walkSyntax(parseSource('module.cjs', code).program, (node) => {
    const [type, name] = namedClassIn(node) ?? [];
    if (type !== undefined && name !== undefined) names.set(type, name);
    return true;
  });
  const classes = [...names].sort(([a], [b]) => a.start - b.start);
  const insertions = classes.map(([type, name]) => {
    const namesakes = classes.filter(([, other]) => other === name).map(([namesake]) => namesake);
    const place = [JSON.stringify(name), namesakes.indexOf(type), namesakes.length].join();
    return { at: type.body.start + 1, text: `static{${LOADER}.introduce(this,${place})}` };
  });
  return insertions.sort((a, b) => a.at - b.at);
}

function namedClassIn(node: Node): [Class, string | undefined] | undefined {
  if (node.type === 'ClassDeclaration') return [node, node.id?.name ?? 'default'];
  if (node.type === 'ClassExpression') return [node, node.id?.name];
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier') return undefined;
  return node.init?.type === 'ClassExpression' ? [node.init, node.id.name] : undefined;
}
