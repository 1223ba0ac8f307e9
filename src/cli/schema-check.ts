import { formatNames } from '../errors/format.js';
import { nearestName } from '../errors/suggest.js';

/** As much of JSON Schema as schemas/config.schema.json uses. A full validator would slow the start of every command. */
export interface Schema {
  readonly type?: string;
  readonly const?: unknown;
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: boolean | Schema;
  readonly minLength?: number;
  readonly minimum?: number;
  readonly maximum?: number;
}

/**
 * `value` as the schema types it: numbers and booleans may come as text. What does not fit is added to `problems`,
 * which never quote a value, since it may be a secret.
 */
export function conform(value: unknown, schema: Schema, path: string, problems: string[]): unknown {
  const choices = schema.anyOf ?? [schema];
  const chosen = choices.find((choice) => fits(fromText(value, choice), choice));
  if (chosen === undefined) {
    problems.push(`${path === '' ? 'The file' : `'${path}'`} must be ${choices.map(describe).join(', or ')}.`);
    return undefined;
  }
  if (chosen.type === 'object') return conformEntries(value as object, chosen, path, problems);
  if (chosen.type !== 'array') return fromText(value, chosen);
  return (value as unknown[]).map((item, index) => conform(item, chosen.items ?? {}, `${path}[${index}]`, problems));
}

function conformEntries(object: object, schema: Schema, path: string, problems: string[]): object {
  const { properties = {}, required = [], additionalProperties: others = true } = schema;
  const missing = required.filter((key) => !Object.hasOwn(object, key));
  if (missing.length > 0) problems.push(`'${path}' lacks ${formatNames(missing)}.`);
  const entries = Object.entries(object).map(([key, value]) => {
    const keyPath = path === '' ? key : `${path}.${key}`;
    const expected = Object.hasOwn(properties, key) ? properties[key]! : others;
    if (expected === false) problems.push(unknownOption(keyPath, key, Object.keys(properties)));
    return [key, typeof expected === 'boolean' ? value : conform(value, expected, keyPath, problems)];
  });
  return Object.fromEntries(entries);
}

function unknownOption(path: string, key: string, known: readonly string[]): string {
  const nearest = nearestName(key, known);
  const advice = nearest ? `Did you mean '${nearest}'?` : `There are ${formatNames(known, known.length)}.`;
  return `There is no option '${path}'. ${advice}`;
}

function fromText(value: unknown, schema: Schema): unknown {
  if (typeof value !== 'string') return value;
  const type = schema.type ?? typeof schema.const;
  if (type === 'boolean' && (value === 'true' || value === 'false')) return value === 'true';
  return (type === 'integer' || type === 'number') && value.trim() !== '' ? Number(value) : value;
}

function fits(value: unknown, schema: Schema): boolean {
  const { minLength = 0, minimum = -Infinity, maximum = Infinity } = schema;
  const isInRange = typeof value === 'number' && value >= minimum && value <= maximum;
  switch (schema.type) {
    case 'object':
      return typeof value === 'object' && value !== null && !Array.isArray(value);
    case 'array':
      return Array.isArray(value);
    case 'string':
      return typeof value === 'string' && value.length >= minLength;
    case 'boolean':
      return typeof value === 'boolean';
    case 'integer':
      return isInRange && Number.isInteger(value);
    case 'number':
      return isInRange;
    default:
      return !('const' in schema) || value === schema.const;
  }
}

function describe(schema: Schema): string {
  const { minLength, minimum, maximum } = schema;
  const range = (minimum === undefined ? '' : ` from ${minimum}`) + (maximum === undefined ? '' : ` to ${maximum}`);
  const descriptions: Record<string, string> = {
    object: 'an object: { … }',
    array: 'a list: [ … ]',
    string: minLength ? 'text that is not empty' : 'text',
    boolean: 'true or false',
    integer: `a whole number${range}`,
    number: `a number${range}`,
  };
  return descriptions[schema.type ?? ''] ?? JSON.stringify(schema.const);
}
