import {
  ancestorsOf,
  type Annotation,
  type Declaration,
  type NamedType,
  type SourceLocation,
  type TypeIndex,
} from 'roastery';
import { invalidStatus, type MethodPlace } from './errors.js';

/** Tells the names that roastery/web exports from any others that are spelled alike. */
export class Vocabulary {
  readonly #types: Pick<TypeIndex, 'find'>;

  constructor(types: Pick<TypeIndex, 'find'>) {
    this.#types = types;
  }

  /** Whether `declaration`, which is used at that place, is this package's `name`. */
  is(declaration: Declaration | undefined, name: string, usedAt: SourceLocation | undefined): boolean {
    if (declaration?.name !== name) return false;
    const reference = `roastery/web#${name}`;
    const ours = this.#types.find(reference, usedAt?.file) ?? this.#types.find(reference, declaration.location?.file);
    // A parent context has declarations of its own, so they are compared by id.
    return declaration.id === ours?.id;
  }

  find(annotations: readonly Annotation[], name: string): Annotation | undefined {
    return annotations.find(({ declaration, location }) => this.is(declaration, name, location));
  }

  /** The decorator on a class or on the nearest of its ancestors that has it. */
  findOnType({ declaration }: NamedType, name: string): Annotation | undefined {
    return this.find(
      ancestorsOf(declaration).flatMap((ancestor) => ancestor.declaration.annotations),
      name,
    );
  }
}

/** The argument of `@ResponseStatus` or `@ExceptionHandler`. */
export function statusOf(annotation: Annotation, place: MethodPlace): number {
  const [status] = annotation.args;
  if (isStatus(status)) return status;
  throw invalidStatus(place);
}

export function isStatus(value: unknown): value is number {
  return Number.isInteger(value) && Number(value) >= 200 && Number(value) <= 599;
}
