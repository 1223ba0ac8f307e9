// Not by Fastify's validator, which takes exponential time over a recursive union, and in the coordinator's thread.
import { Refusal } from './http-errors.js';
import type { OperationParameter, Overload } from './operations.js';
import type { Definition, Shape } from './shapes.js';

interface Mismatch {
  /** From the value that was checked down to the part that is wrong. */
  readonly path: string;
  readonly problem: string;
}

/** Types are erased before a method runs, so nothing else would stop a string where it counts on a number. */
export function checkArguments(overloads: readonly Overload[], args: readonly unknown[]): void {
  const checker = new Checker();
  const problems = overloads.map(({ parameters }) => problemWith(parameters, args, checker));
  if (problems.length > 0 && !problems.includes(undefined)) throw new Refusal(400, 'BAD_ARGUMENTS', problems[0]!);
}

function problemWith(
  parameters: readonly OperationParameter[],
  args: readonly unknown[],
  checker: Checker,
): string | undefined {
  const missing = parameters.slice(args.length).find(({ required }) => required);
  if (missing !== undefined) return `The argument '${missing.name}' is missing.`;
  for (const [index, value] of args.entries()) {
    const parameter = parameters[index] ?? parameters.find(({ rest }) => rest);
    if (parameter === undefined) return `Too many arguments: the method takes ${parameters.length}.`;
    const mismatch = checker.check(value, parameter.shape);
    if (mismatch !== undefined) return `The argument '${parameter.name}${mismatch.path}' ${mismatch.problem}.`;
  }
  return undefined;
}

class Checker {
  /** Each part of the arguments is held against each type at most once. */
  readonly #known = new Map<Definition, Map<unknown, Mismatch | undefined>>();

  check(value: unknown, shape: Shape): Mismatch | undefined {
    switch (shape.kind) {
      case 'anything':
        return undefined;
      case 'impossible':
        return here(`is declared as ${shape.type}, which JSON cannot be. The method must take plain data instead`);
      case 'values':
        return shape.values.includes(value as string) ? undefined : here('must be equal to one of the allowed values');
      case 'array':
      case 'record':
        return (
          checkKind(value, shape.kind === 'array' ? 'array' : 'object') ?? this.#checkItems(value as object, shape.item)
        );
      case 'object':
        return checkKind(value, 'object') ?? this.#checkFields(value as Record<string, unknown>, shape);
      case 'anyOf':
        return this.#checkAny(value, shape.members);
      case 'allOf':
        return shape.members.map((member) => this.check(value, member)).find((mismatch) => mismatch !== undefined);
      case 'definition':
        return this.#checkOnce(value, shape);
      default:
        return checkKind(value, shape.kind);
    }
  }

  #checkItems(collection: object, shape: Shape): Mismatch | undefined {
    for (const [key, item] of Array.isArray(collection) ? collection.entries() : Object.entries(collection)) {
      const mismatch = this.check(item, shape);
      if (mismatch !== undefined) return below(key, mismatch);
    }
    return undefined;
  }

  #checkFields(value: Record<string, unknown>, { fields }: Shape & { kind: 'object' }): Mismatch | undefined {
    for (const { name, required, shape } of fields) {
      if (!Object.hasOwn(value, name)) {
        if (required) return here(`must have required property '${name}'`);
        continue;
      }
      const mismatch = this.check(value[name], shape);
      if (mismatch !== undefined) return below(name, mismatch);
    }
    return undefined;
  }

  /** Of the mismatches, the one that lies deepest is most likely of the member that was meant. */
  #checkAny(value: unknown, members: readonly Shape[]): Mismatch | undefined {
    let closest: Mismatch | undefined;
    for (const member of members) {
      const mismatch = this.check(value, member);
      if (mismatch === undefined) return undefined;
      if (closest === undefined || mismatch.path.length > closest.path.length) closest = mismatch;
    }
    return closest;
  }

  #checkOnce(value: unknown, definition: Definition): Mismatch | undefined {
    const known = this.#known.get(definition) ?? new Map<unknown, Mismatch | undefined>();
    this.#known.set(definition, known);
    if (!known.has(value)) {
      // An alias may lead straight back to itself.
      known.set(value, here('does not fit its type'));
      known.set(value, this.check(value, definition.shape));
    }
    return known.get(value);
  }
}

function checkKind(value: unknown, kind: string): Mismatch | undefined {
  const actual = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  // A number that is too large is parsed as Infinity.
  const fits = actual === kind && (kind !== 'number' || Number.isFinite(value));
  return fits ? undefined : here(`must be ${kind}`);
}

function here(problem: string): Mismatch {
  return { path: '', problem };
}

function below(key: string | number, { path, problem }: Mismatch): Mismatch {
  return { path: `/${key}${path}`, problem };
}
