import { flatten } from './formats/flatten.js';
import { variableNamesOf } from './variable-names.js';

/** One layer of the environment. */
export interface PropertyLayer {
  /** Says where a value came from, in messages. */
  readonly name: string;
  /** Its values are data from outside, and are never expanded or evaluated. */
  readonly literal: boolean;
  /** Its keys are spelled like environment variables. */
  readonly variables: boolean;
  /** It was added below the application's files, and so stays below those of a child context. */
  readonly isFallback?: boolean;
  get(key: string): string | undefined;
  keys(): Iterable<string>;
}

export function fileLayer(name: string, values: ReadonlyMap<string, string>): PropertyLayer {
  return { name, literal: false, variables: false, get: (key) => values.get(key), keys: () => values.keys() };
}

export function dotenvLayer(name: string, values: ReadonlyMap<string, string>): PropertyLayer {
  const get = (key: string): string | undefined => findVariable(key, (variable) => values.get(variable));
  return { ...fileLayer(name, values), variables: true, get };
}

export const PROCESS_VARIABLES: PropertyLayer = {
  name: 'the environment variables',
  literal: true,
  variables: true,
  get: (key) => findVariable(key, (variable) => process.env[variable]),
  keys: () => Object.keys(process.env),
};

/** Data from outside, which is put into shape only if it is asked for. */
class LiteralLayer implements PropertyLayer {
  readonly literal = true;
  readonly variables = false;
  readonly #load: () => ReadonlyMap<string, string>;
  #values: ReadonlyMap<string, string> | undefined;

  constructor(
    readonly name: string,
    load: () => ReadonlyMap<string, string>,
  ) {
    this.#load = load;
  }

  get(key: string): string | undefined {
    return (this.#values ??= this.#load()).get(key);
  }

  keys(): Iterable<string> {
    return (this.#values ??= this.#load()).keys();
  }
}

export function optionLayer(properties: Readonly<Record<string, unknown>>): PropertyLayer {
  // The caller may go on to change its object for the next context.
  const copy = { ...properties };
  return new LiteralLayer('the `properties` option', () => flatten(copy, undefined));
}

/** It is read at once, so that a fault in it is thrown to whoever adds it. */
export function addedLayer(name: string, properties: Readonly<Record<string, unknown>>): PropertyLayer {
  return { ...fileLayer(name, flatten(properties, undefined)), literal: true };
}

export function commandLineLayer(args: readonly string[] | undefined): PropertyLayer {
  return new LiteralLayer('the command line', () => parseArguments(args ?? process.argv.slice(2)));
}

/** As in Spring, `--key` alone has an empty value, and the values of a repeated key are joined by commas. */
function parseArguments(args: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const argument of args) {
    if (argument === '--') break;
    const [, key, value = ''] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (key !== undefined) values.set(key, values.has(key) ? `${values.get(key)},${value}` : value);
  }
  return values;
}

function findVariable(key: string, read: (variable: string) => unknown): string | undefined {
  for (const variable of variableNamesOf(key)) {
    const value = read(variable);
    // process.env inherits members such as `constructor`.
    if (typeof value === 'string') return value;
  }
  return undefined;
}
