import type { ExportDefaultDeclaration, ImportDeclaration, Node, Program } from 'oxc-parser';
import { nameOf } from '../../scan/facts/syntax.js';
import { namesBoundBy } from '../../scan/outline/live-exports.js';
import { blank } from './own-decorators.js';

const EXPORT_DEFAULT = 'export default ';
/** As long as what it replaces, so the source map stays true. */
const HOLD_DEFAULT = 'const $deflt = ';

/**
 * What a module in the form of a function is given. It takes the index of an import and the name that is wanted,
 * and returns an object that has it. With no name, that is the true namespace object; `*` is for all names.
 */
export type Take = (index: number, name?: string) => Record<string, unknown>;

/** A module's code in the parts of a function, with every line in its place. */
export interface FunctionForm {
  /** One line. */
  readonly imports: string;
  readonly body: string;
  readonly exports: string;
}

/** Undefined for a default export that would lose its name. The module must not await, and its exports not change. */
export function toFunctionForm(code: string, program: Program): FunctionForm | undefined {
  const builder = new FormBuilder(code);
  return program.body.every((statement) => builder.add(statement)) ? builder.finish() : undefined;
}

class FormBuilder {
  readonly #code: string;
  readonly #imports: string[] = [];
  readonly #stars: string[] = [];
  readonly #exports: string[] = [];
  #body = '';
  #importCount = 0;

  constructor(code: string) {
    this.#code = code;
  }

  add(statement: Node): boolean {
    switch (statement.type) {
      case 'ImportDeclaration':
        this.#addImport(statement, this.#importCount++);
        return this.#remove(statement.start, statement.end);
      case 'ExportAllDeclaration': {
        const index = this.#importCount++;
        if (statement.exported) this.#export(nameOf(statement.exported), `$take(${index})`);
        else this.#stars.push(`...(({ default: _, ...named }) => named)($take(${index}, "*"))`);
        return this.#remove(statement.start, statement.end);
      }
      case 'ExportNamedDeclaration': {
        const index = statement.source ? this.#importCount++ : undefined;
        for (const name of namesBoundBy(statement.declaration)) this.#export(name, name);
        for (const { local, exported } of statement.specifiers) {
          const quoted = JSON.stringify(nameOf(local));
          this.#export(nameOf(exported), index === undefined ? nameOf(local) : `$take(${index}, ${quoted})[${quoted}]`);
        }
        return this.#remove(statement.start, statement.declaration?.start ?? statement.end);
      }
      case 'ExportDefaultDeclaration':
        return this.#addDefault(statement);
      default:
        return true;
    }
  }

  finish(): FunctionForm {
    return {
      imports: this.#imports.join(''),
      body: this.#body + this.#code.slice(this.#body.length),
      exports: `return { ${[...this.#stars, ...this.#exports].join(', ')} };`,
    };
  }

  #addImport({ specifiers }: ImportDeclaration, index: number): void {
    for (const part of specifiers) {
      const quoted = JSON.stringify(part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default');
      const value =
        part.type === 'ImportNamespaceSpecifier' ? `$take(${index})` : `$take(${index}, ${quoted})[${quoted}]`;
      this.#imports.push(`const ${part.local.name} = ${value};`);
    }
  }

  #addDefault({ start, declaration }: ExportDefaultDeclaration): boolean {
    const [declared] = declaration.type.endsWith('Declaration') ? namesBoundBy(declaration) : [];
    this.#export('default', declared ?? '$deflt');
    if (declared !== undefined) return this.#remove(start, declaration.start);
    this.#body += this.#code.slice(this.#body.length, start) + HOLD_DEFAULT;
    return this.#code.startsWith(EXPORT_DEFAULT, start) && !/Class|Function/.test(declaration.type);
  }

  #export(name: string, value: string): void {
    this.#exports.push(`${name === '__proto__' ? '["__proto__"]' : JSON.stringify(name)}: ${value}`);
  }

  #remove(start: number, end: number): true {
    this.#body += this.#code.slice(this.#body.length, start) + blank(this.#code.slice(start, end));
    return true;
  }
}
