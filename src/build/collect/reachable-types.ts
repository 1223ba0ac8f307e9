import type { Annotation, Declaration, Member, Signature } from '../../model/declaration.js';
import { partsOf } from '../../model/likeness.js';
import type { Type } from '../../model/types.js';
import { isApplicationFile } from './ownership.js';

/** How many steps are taken through the members of packages' types. The application's own are followed to the end. */
const STEPS_INTO_PACKAGES = 2;
/** A generic object type can unfold without end. */
const DEEPEST_OBJECT = 6;
/** Each use of a generic type makes its members anew, and those of a query builder branch into millions. */
const MOST_VISITS = 8;

/** Reads all of a declaration that a container may read, so that the facts behind it are recorded. */
export class ReachableTypes {
  /** With the steps that were left when each was reached. */
  readonly reached = new Map<Declaration, number>();
  readonly #pending: Declaration[] = [];
  readonly #seen = new WeakSet<Member>();
  /** By the place at which a member is written. */
  readonly #visits = new Map<string, number>();
  #depth = 0;

  add(declaration: Declaration, steps = STEPS_INTO_PACKAGES): void {
    const file = declaration.location?.file;
    if (file === undefined) return;
    const left = isApplicationFile(file) ? STEPS_INTO_PACKAGES : steps;
    if ((this.reached.get(declaration) ?? -1) >= left) return;
    this.reached.set(declaration, left);
    this.#pending.push(declaration);
  }

  /** Follows what was added, and gives the declarations that were read, each with the decorators on and in it. */
  *drain(): Generator<[Declaration, Annotation[]]> {
    for (let next = this.#pending.pop(); next !== undefined; next = this.#pending.pop()) {
      const steps = this.reached.get(next)!;
      const annotations = [...next.annotations];
      for (const parent of [next.superclass ?? [], next.interfaces].flat()) this.#visit(parent, steps);
      if (steps > 0) {
        const inner = isApplicationFile(next.location!.file) ? steps : steps - 1;
        for (const part of [next, ...next.members, ...next.computedMembers])
          annotations.push(...this.#visitPart(part, inner));
        void next.enumValues;
      }
      for (const { declaration } of annotations) if (declaration !== undefined) this.add(declaration, 0);
      yield [next, [...new Set(annotations)]];
    }
  }

  #visitPart(part: Pick<Member, 'type' | 'signatures' | 'annotations'>, steps: number): Annotation[] {
    this.#visit(part.type, steps);
    return [...part.annotations, ...part.signatures.flatMap((signature) => this.#visitSignature(signature, steps))];
  }

  #visitSignature({ parameters, returns }: Signature, steps: number): readonly Annotation[] {
    for (const type of [returns, ...parameters.map((parameter) => parameter.type)]) this.#visit(type, steps);
    return parameters.flatMap(({ annotations }) => annotations);
  }

  #visit(type: Type, steps: number): void {
    if (type.kind === 'named') this.add(type.declaration, steps);
    for (const part of partsOf(type)) this.#visit(part, steps);
    const { origin, brands = [], unnamed = [] } = type.detail ?? {};
    for (const part of [...brands, ...(origin?.operands ?? [])]) this.#visit(part, steps);
    for (const member of [...(type.kind === 'object' ? type.members : []), ...unnamed]) {
      if (this.#seen.has(member) || this.#depth > DEEPEST_OBJECT) continue;
      const { file, line, column } = member.location ?? {};
      const place = `${file}:${line}:${column} ${member.name}`;
      const visits = this.#visits.get(place) ?? 0;
      if (visits === MOST_VISITS) continue;
      this.#visits.set(place, visits + 1);
      this.#seen.add(member);
      this.#depth++;
      this.#visitPart(member, steps);
      this.#depth--;
    }
  }
}
