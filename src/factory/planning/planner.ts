import { ContainerError } from '../../errors/container-error.js';
import type { Recipe } from '../registry/recipe.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import { acceptedType, type InjectionPoint } from '../resolution/injection-point.js';
import { resolvePoint } from '../resolution/resolve.js';
import type { Answer } from './plan.js';

/** Collects the injection points of one plan, or of one part of a plan, as the rules come upon them. */
export class Planner {
  readonly points: InjectionPoint[] = [];
  /** Nothing has gone into the plan that JSON cannot hold. */
  isData = true;

  constructor(
    readonly beans: BeanIndex,
    readonly recipe: Recipe,
  ) {}

  /** The operand for a point. */
  ask(point: InjectionPoint): number {
    return this.points.push(point) - 1;
  }

  /** A fault becomes part of the plan, to be thrown when making the bean gets that far. */
  attempt<T>(plan: () => T, instead: (error: ContainerError) => T): T {
    try {
      return plan();
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      this.isData = false;
      return instead(error);
    }
  }

  answers(): Answer[] {
    return this.points.map((point) => answerOrOpen(this.beans, point, this.recipe.name));
  }
}

export function answer(beans: BeanIndex, point: InjectionPoint, requester: string): Answer {
  const resolution = resolvePoint(beans, point, requester);
  if (resolution.kind !== 'text') return resolution;
  const accepted = acceptedType(point);
  const { nullable } = accepted;
  const type = accepted.kind === 'primitive' ? { kind: accepted.kind, name: accepted.name, nullable } : undefined;
  return { kind: 'text', text: resolution.text, label: `${point.name} ${point.text}`, type };
}

export function answerOrOpen(beans: BeanIndex, point: InjectionPoint, requester: string): Answer {
  // A plan outlives the settings that it was made under.
  if (point.resource?.name.includes('${')) return { kind: 'open' };
  try {
    return answer(beans, point, requester);
  } catch (error) {
    if (error instanceof ContainerError) return { kind: 'open' };
    throw error;
  }
}

/** Keeps what does not apply out of a plan's JSON. */
export function unlessEmpty<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length === 0 ? undefined : items;
}
