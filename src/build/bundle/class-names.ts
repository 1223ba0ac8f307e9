// A bundler renames classes whose names collide. Its own remedy renames every closure each time that it is made, so here
// only classes are given their names back, and only where they lost them.

import type { Class, Node } from 'oxc-parser';
import { parseSource } from '../../scan/facts/parse.js';
import { keyOf } from '../../scan/facts/syntax.js';
import { walkSyntax } from '../../scan/outline/syntax-walk.js';
import { HOST } from '../runtime/layout.js';

const PIN = `${HOST}.keepName`;
const NEEDLESS_PIN = new RegExp(
  String.raw`(?<![\w$.])(?:([\w$]+)=\s?class|class ([\w$]+))(?: extends [\w$.]+)?\{\s?(static\{\s?[$]${HOST.slice(1)}\.\s?keepName\(this,\s?"(?:\1\2)"\)\})`,
  'g',
);

/** Makes each class of a JavaScript module restate its name, before anything else of it runs. */
export function pinClassNames(code: string): string {
  if (!/\bclass\b/.test(code)) return code;
  const names = new Map<Class, string>();
  walkSyntax(parseSource('output.js', code).program, (node) => {
    const [type, name] = namedClassIn(node) ?? [];
    if (type !== undefined && name !== undefined && !hasOwnName(type)) names.set(type, name);
    return true;
  });
  const pins = [...names].map(([{ body }, name]) => ({ at: body.start + 1, name })).sort((a, b) => a.at - b.at);
  const pieces = pins.map(
    ({ at, name }, index) => `static{${PIN}(this,${JSON.stringify(name)})}${code.slice(at, pins[index + 1]?.at)}`,
  );
  return code.slice(0, pins[0]?.at) + pieces.join('');
}

/** Blanks the pins of the classes that kept their names. Spaces leave the source map true. */
export function withoutNeedlessPins(bundle: string): string {
  return bundle.replaceAll(
    NEEDLESS_PIN,
    (match, _variable, _name, pin: string) => match.slice(0, -pin.length) + blank(pin),
  );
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
