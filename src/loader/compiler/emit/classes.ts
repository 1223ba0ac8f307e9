import type { Class, Node } from 'oxc-parser';
import { DECORATED, IMPLEMENTS } from '../../class-marks.js';
import { ClassBody } from './class-members.js';
import { foreignDecoratorsOf, holdKey, isField, isOnlyDeclared, type Member } from './class-parts.js';
import { DEFAULT_EXPORT, type Emission } from './emission.js';
import { decoratorsOf, erase } from './functions.js';
import { decorateClass, decorateMembers, isDecorated } from './legacy-decorators.js';
import {
  closingOf,
  type Decorated,
  emitApplication,
  emitOpening,
  findStandardDecorators,
} from './standard-decorators.js';

const WORD = /[a-z]+/y;
/** What a class without a name is assigned to, and named after. */
const ASSIGNEE = /([\w$]+)\s*[=:]\s*$/;

/** `statement` is the declaration with its `export`. */
export function emitClassDeclaration(node: Class, statement: Node, e: Emission): void {
  const start = Math.min(statement.start, node.decorators[0]?.start ?? Infinity);
  for (const member of membersWithHeldKeys(node, e)) {
    e.out.insert(start, 'const ');
    holdKey(member, `key$${member.start}`, e);
    e.out.write('; ');
  }
  if (e.options.experimentalDecorators) return emitWithLegacyDecorators(node, start, e);
  const name = node.id?.name ?? DEFAULT_EXPORT;
  const decorated = findStandardDecorators(node, e);
  if (decorated === undefined) emitUndecorated(node, start, e);
  else {
    e.out.insert(start, `let ${name} = `);
    emitWithStandardDecorators(node, start, node.id?.name ?? 'default', decorated, e);
    e.out.write(';');
  }
  e.out.insert(node.end, e.exporter?.publish(name) ?? '');
}

export function emitClassExpression(node: Class, e: Emission): void {
  const { out } = e;
  const decorated = findStandardDecorators(node, e);
  const held = membersWithHeldKeys(node, e);
  if (decorated === undefined && held.length === 0) {
    if (node.decorators.length > 0) eraseHead(node, node.start, e);
    return emitTail(node, undefined, e);
  }
  const name = node.id?.name ?? ASSIGNEE.exec(out.text.slice(Math.max(0, node.start - 100), node.start))?.[1] ?? '';
  // A function gives each evaluation of the class its own keys, and the property gives the class its name.
  out.insert(node.start, '(((');
  for (const member of held) {
    holdKey(member, `key$${member.start}`, e);
    out.write(', ');
  }
  out.write(`) => ({ ["${name}"]: `);
  if (decorated !== undefined) emitWithStandardDecorators(node, node.start, name, decorated, e);
  else {
    eraseHead(node, node.start, e);
    emitTail(node, undefined, e);
  }
  out.insert(node.end, ` })["${name}"])())`);
}

/** A computed key is evaluated once, also where its field moves into the constructor or a decorator is told of it. */
function membersWithHeldKeys({ body }: Class, e: Emission): Member[] {
  const { experimentalDecorators, definesFields, lowersFields } = e.options;
  return body.body.filter((member): member is Member => {
    if (!('computed' in member) || !member.computed || member.key.type === 'Literal') return false;
    if (foreignDecoratorsOf(member, e).length > 0) return experimentalDecorators;
    const mayMove = isField(member) && !isOnlyDeclared(member) && e.isTypeScript && (!definesFields || lowersFields);
    return mayMove || member.type === 'AccessorProperty';
  });
}

function emitUndecorated(node: Class, start: number, e: Emission): void {
  const isCalledDefault = node.id === null && e.form.namesDefault;
  if (isCalledDefault) e.out.insert(start, `const ${DEFAULT_EXPORT} = { default: `);
  const afterKeyword = eraseHead(node, start, e);
  if (node.id === null && !isCalledDefault) e.out.insert(afterKeyword, ` ${DEFAULT_EXPORT}`);
  emitTail(node, undefined, e);
  if (isCalledDefault) e.out.insert(node.end, ' }.default;');
}

function emitWithStandardDecorators(node: Class, start: number, name: string, decorated: Decorated, e: Emission): void {
  emitOpening(node, name, decorated, e);
  eraseHead(node, start, e);
  emitTail(node, decorated, e, () => {
    emitApplication(decorated, e);
    if (decorated.isReplaceable && node.id !== null)
      e.setAlias(name, { read: () => `${decorated.variable}.type`, isProperty: true });
  });
  e.out.insert(node.end, closingOf(decorated));
}

function emitWithLegacyDecorators(node: Class, start: number, e: Emission): void {
  const { out, scope: outer } = e;
  const name = node.id?.name ?? DEFAULT_EXPORT;
  const isReplaceable = isDecorated(node, e);
  // The class's own code must see what a decorator put in its place, and its own name would hide that.
  const alias = isReplaceable && out.text.slice(node.body.start, node.end).includes(name) ? `${name}$` : undefined;
  if (!isReplaceable) emitUndecorated(node, start, e);
  else {
    out.insert(start, `${alias === undefined ? '' : `let ${alias}; `}let ${name} = `);
    eraseHead(node, start, e);
    emitTail(node, undefined, e, () => {
      if (alias === undefined) return;
      e.setAlias(name, { read: () => alias });
      out.write(` static { ${alias} = this; }`);
    });
    out.insert(node.end, ';');
  }

  const published = e.exporter?.publish(name) ?? '';
  out.insert(node.end, published);
  e.enter('block', node.typeParameters?.params ?? []);
  decorateMembers(node, name, e);
  if (isReplaceable) {
    out.write(` ${name} =${alias === undefined ? '' : ` ${alias} =`}`);
    decorateClass(node, name, e);
    out.write(published);
  }
  e.scope = outer;
}

/** Erases all before the word `class`, and returns where that word ends. */
function eraseHead(node: Class, start: number, { out }: Emission): number {
  let keyword = out.tokenAt(Math.max(node.start, node.decorators.at(-1)?.end ?? 0));
  while (!out.text.startsWith('class', keyword)) {
    WORD.lastIndex = keyword;
    WORD.test(out.text);
    keyword = out.tokenAt(WORD.lastIndex);
  }
  out.blank(start, keyword);
  return keyword + 'class'.length;
}

/** All after the name. `atBodyStart` writes what comes before the first member. */
function emitTail(node: Class, decorated: Decorated | undefined, e: Emission, atBodyStart?: () => void): void {
  const { out, scope: outer } = e;
  const { id, typeParameters, superClass, superTypeArguments, body } = node;
  e.enter('block', [node.type === 'ClassExpression' ? id : null, ...(typeParameters?.params ?? [])]);
  if (typeParameters) erase(typeParameters, e);
  e.emit(superClass);
  if (superTypeArguments) erase(superTypeArguments, e);
  if (node.implements?.length) {
    const before = superTypeArguments ?? superClass ?? typeParameters ?? id;
    out.erase(
      before ? out.tokenAfter(before) : out.text.lastIndexOf('implements', node.implements[0]!.start),
      body.start,
    );
  }
  out.copyTo(body.start + 1);
  if (hasAnyDecorator(node)) out.write(DECORATED);
  else if (node.implements?.length) out.write(IMPLEMENTS);
  atBodyStart?.();
  new ClassBody(node, decorated, e).emit();
  e.scope = outer;
}

function hasAnyDecorator(node: Class): boolean {
  const isMarked = (part: Node): boolean => decoratorsOf(part).length > 0;
  const hasOne = (member: Node): boolean =>
    isMarked(member) || (member.type === 'MethodDefinition' && member.value.params.some(isMarked));
  return isMarked(node) || node.body.body.some(hasOne);
}
