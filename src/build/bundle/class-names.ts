// A bundler renames classes whose names collide. Its own remedy renames every closure each time that it is made, so here
// only classes are given their names back, and only where they lost them.

import type { Class, Node } from 'oxc-parser';
import { parseSource } from '../../scan/facts/parse.js';
import { keyOf } from '../../scan/facts/syntax.js';
import { walkSyntax } from '../../scan/outline/syntax-walk.js';
import { type ClassPlace, HOST } from '../runtime/layout.js';

const PIN = `${HOST}.keepName`;
/** A class up to its pin: the variable that it is assigned to, its own name, what it extends, and its true name. */
const PINNED_CLASS = new RegExp(
  String.raw`(?<![\w$.])(?:([\w$]+)=\s?class|class ([\w$]+))( extends [\w$.]+)?\{\s?static\{\s?[$]${HOST.slice(1)}\.\s?keepName\(this,\s?"([\w$]+)"\)\}`,
  'g',
);
/** Longer than any that a minifier hands out, so that inside its class it hides nothing. */
const UNMINIFIED_NAME = /^[A-Z][\w$]{4,}$/;

/** Makes each class of a JavaScript module restate its name, before anything else of it runs. */
export function pinClassNames(code: string): string {
  if (!/\bclass\b/.test(code)) return code;
  const pinned = namedClassesIn(code).filter(({ type }) => !hasOwnName(type));
  return runFirstIn(code, pinned, ({ name }) => `${PIN}(this,${JSON.stringify(name)})`);
}

/** Makes each class of a module say which it is as soon as it exists: by its name, and its place among its namesakes. */
export function introduceClasses(code: string, module: number): string {
  const classes = namedClassesIn(code);
  return runFirstIn(code, classes, (one) => {
    const namesakes = classes.filter(({ name }) => name === one.name);
    const place = { module, name: one.name, position: namesakes.indexOf(one), count: namesakes.length };
    return `${HOST}.introduce(this,${JSON.stringify(place satisfies ClassPlace)})`;
  });
}

interface NamedClass {
  readonly type: Class;
  readonly name: string;
}

/** In the order of the code. */
function namedClassesIn(code: string): NamedClass[] {
  const names = new Map<Class, string>();
  walkSyntax(parseSource('output.js', code).program, (node) => {
    const [type, name] = namedClassIn(node) ?? [];
    if (type !== undefined && name !== undefined) names.set(type, name);
    return true;
  });
  return [...names].map(([type, name]) => ({ type, name })).sort((a, b) => a.type.body.start - b.type.body.start);
}

function runFirstIn(code: string, classes: readonly NamedClass[], statementFor: (one: NamedClass) => string): string {
  const starts = classes.map(({ type }) => type.body.start + 1);
  const pieces = classes.map((one, at) => `static{${statementFor(one)}}${code.slice(starts[at], starts[at + 1])}`);
  return code.slice(0, starts[0]) + pieces.join('');
}

/** A function that may serve as a class has a bean named after it too. */
export function pinConstructorFunctions(code: string): string {
  if (!/\bfunction [A-Z]/.test(code)) return code;
  const declared = parseSource('output.js', code).program.body.flatMap((statement) => {
    const node = 'declaration' in statement ? statement.declaration : statement;
    return node?.type === 'FunctionDeclaration' && node.id && /^[A-Z]/.test(node.id.name) ? node.id.name : [];
  });
  return code + declared.map((name) => `\n;${PIN}(${name},${JSON.stringify(name)});`).join('');
}

/**
 * A pin costs a call, and makes V8 treat the class as a dictionary. So it is blanked where the class kept its name, and
 * becomes the name of a class expression where the minifier took it. Spaces leave the source map true.
 */
export function withoutNeedlessPins(bundle: string, isMinified: boolean): string {
  return bundle.replaceAll(PINNED_CLASS, (match, variable, ownName, heritage = '', name: string) => {
    const isIntact = (ownName ?? variable) === name;
    const canBeNamed = isMinified && ownName === undefined && UNMINIFIED_NAME.test(name) && !(name in globalThis);
    if (!isIntact && !canBeNamed) return match;
    const head = ownName === undefined ? `${variable}=class${isIntact ? '' : ` ${name}`}` : `class ${ownName}`;
    const lastLine = match.slice(match.lastIndexOf('\n') + 1);
    const lineBreaks = match.replaceAll(/[^\n]/g, '');
    const replacement = `${head}${heritage}{`;
    return lineBreaks === '' ? replacement.padEnd(match.length) : replacement + lineBreaks + blank(lastLine);
  });
}

export function blank(text: string): string {
  return text.replaceAll(/[^\n]/g, ' ');
}

function namedClassIn(node: Node): [Class, string | undefined] | undefined {
  if (node.type === 'ClassDeclaration') return [node, node.id?.name ?? 'default'];
  if (node.type === 'ClassExpression') return [node, node.id?.name];
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier') return undefined;
  return node.init?.type === 'ClassExpression' ? [node.init, node.id.name] : undefined;
}

function hasOwnName({ body }: Class): boolean {
  return body.body.some((member) => 'key' in member && member.static && keyOf(member.key, member.computed) === 'name');
}
