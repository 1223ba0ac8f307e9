// The strings that an expression may come to, worked out from its syntax. Where it may be several, all are given.

import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { CallExpression, Expression, NewExpression, Node, Program } from 'oxc-parser';
import { calledName, dottedNameOf, keyOf, propertyOf, unwrap } from '../../scan/facts/syntax.js';
import { walkSyntax } from '../../scan/outline/syntax-walk.js';

const MOST_POSSIBILITIES = 256;

export interface ModuleView {
  readonly file: string;
  readonly program: Program;
  /** What `process.cwd()` is taken to be. */
  readonly workingFolder: string;
  /** The value of a constant that the module imports. */
  constant(name: string): unknown;
}

export class PossibleValues {
  readonly #module: ModuleView;
  readonly #variables = new Map<string, Expression[]>();
  readonly #underway = new Set<Node>();

  constructor(module: ModuleView) {
    this.#module = module;
    const add = (name: string | undefined, value: Expression): void => {
      if (name !== undefined) this.#variables.set(name, [...(this.#variables.get(name) ?? []), value]);
    };
    walkSyntax(module.program, (node) => {
      if (node.type === 'VariableDeclarator' && node.init) add(dottedNameOf(node.id), node.init);
      if (node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern')
        add(dottedNameOf(node.left), node.right);
      if (node.type === 'CallExpression' && calledName(node) === 'push') {
        for (const item of node.arguments) add(dottedNameOf(node.callee)?.replace(/\.push$/, ''), item as Expression);
      }
      return true;
    });
  }

  /** An array gives its elements. What cannot be known gives nothing. */
  of(node: Node | null | undefined): string[] {
    if (!node || this.#underway.has(node)) return [];
    this.#underway.add(node);
    const values = this.#read(node.type === 'SpreadElement' ? node.argument : unwrap(node as Expression));
    this.#underway.delete(node);
    return [...new Set(values)];
  }

  #read(node: Expression): string[] {
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'string' ? [node.value] : [];
      case 'ArrayExpression':
        return node.elements.flatMap((element) => this.of(element));
      case 'ConditionalExpression':
        return [...this.of(node.consequent), ...this.of(node.alternate)];
      case 'LogicalExpression':
        return [...this.of(node.left), ...this.of(node.right)];
      case 'BinaryExpression':
        return node.operator === '+' ? this.#joined([this.#orAnything(node.left), this.#orAnything(node.right)]) : [];
      case 'TemplateLiteral':
        return this.#joined(
          node.quasis.flatMap(({ value }, index) => [
            [value.cooked ?? ''],
            ...(node.expressions[index] ? [this.#orAnything(node.expressions[index])] : []),
          ]),
        );
      case 'Identifier':
      case 'MemberExpression':
        return this.#named(node);
      case 'CallExpression':
      case 'NewExpression':
        return this.#called(node);
      default:
        return [];
    }
  }

  #named(node: Expression): string[] {
    const { file } = this.#module;
    const name = dottedNameOf(node);
    const variable = this.#variables.get(name ?? '');
    if (variable !== undefined) return variable.flatMap((value) => this.of(value));
    if (name === '__dirname') return [dirname(file)];
    if (name === '__filename') return [file];
    const imported =
      name === undefined ? [] : [this.#module.constant(name)].flat().filter((value) => typeof value === 'string');
    if (imported.length > 0 || node.type !== 'MemberExpression') return imported;

    const key = keyOf(node.property, node.computed) ?? '';
    if (node.object.type === 'MetaProperty') {
      return [{ dirname: dirname(file), filename: file, url: pathToFileURL(file).href }[key] ?? []].flat();
    }
    if (key === 'pathname' || key === 'href')
      return this.of(node.object).map((url) => (key === 'href' ? url : pathOf(url)));
    const owners = this.#variables.get(dottedNameOf(node.object) ?? '') ?? [];
    return owners.flatMap((owner) => this.of(propertyOf(unwrap(owner), key)));
  }

  #called(node: CallExpression | NewExpression): string[] {
    const { workingFolder } = this.#module;
    const name = node.type === 'NewExpression' ? dottedNameOf(node.callee) : calledName(node);
    const calls = (): string[][] => combinations(node.arguments.map((argument) => this.of(argument)));
    switch (name) {
      case 'cwd':
        return [workingFolder];
      case 'join':
        return calls().map((parts) => join(...parts));
      case 'resolve':
        return calls().map((parts) => resolve(workingFolder, ...parts));
      case 'dirname':
        return calls().map(([path = '']) => dirname(path));
      case 'fileURLToPath':
        return calls().map(([url = '']) => pathOf(url));
      case 'URL':
        return calls().flatMap(([url = '', base]) => URL.parse(url, base)?.href ?? []);
      default:
        return [];
    }
  }

  /** The unknown part of `beans-${stage}.xml` is a wildcard. */
  #orAnything(node: Node): string[] {
    const values = this.of(node);
    return /process\.(env|argv)/.test(dottedNameOf(node.type === 'LogicalExpression' ? node.left : node) ?? '') ||
      values.length === 0
      ? ['*']
      : values;
  }

  #joined(parts: readonly string[][]): string[] {
    return combinations(parts)
      .map((pieces) => pieces.join(''))
      .filter((text) => /^[^*]/.test(text));
  }
}

/** Every way to take one item from each list. */
export function combinations(lists: readonly (readonly string[])[]): string[][] {
  return lists.reduce<string[][]>(
    (partial, list) => partial.flatMap((start) => list.map((item) => [...start, item])).slice(0, MOST_POSSIBILITIES),
    [[]],
  );
}

function pathOf(url: string): string {
  return url.startsWith('file:///') ? fileURLToPath(url) : url;
}
