import { aspectNotReady } from '../errors/aspects.js';
import type { Introduction } from './introductions.js';
import type { Methods, Step } from './join-points.js';
import { type StandIn, TARGET } from './stand-in.js';

/** The objects that answer for an introduced interface, one for each advised object. */
export class Delegates {
  readonly #byTarget = new WeakMap<object, object>();

  constructor(private readonly introduction: Introduction) {}

  /** A delegate that returns itself stands for the target, which the stand-in does not give away either. */
  methodStep(name: string): Step {
    return (target, _beanName, args) => {
      const delegate = this.#of(target, name);
      const hidden = (value: unknown): unknown => (value === delegate ? target : value);
      const result = (delegate as Methods)[name]!(...args);
      return result instanceof Promise ? result.then(hidden) : hidden(result);
    };
  }

  accessor(name: string): PropertyDescriptor {
    const fieldsOf = (standIn: StandIn): Record<string, unknown> =>
      this.#of(standIn[TARGET], name) as Record<string, unknown>;
    return {
      configurable: true,
      get(this: StandIn) {
        return Object.hasOwn(this, TARGET) ? fieldsOf(this)[name] : undefined;
      },
      set(this: StandIn, value: unknown) {
        fieldsOf(this)[name] = value;
      },
    };
  }

  #of(target: object, member: string): object {
    const { delegate: bean, location } = this.introduction;
    const delegate = bean.settled ?? this.#byTarget.get(target) ?? bean.fetch();
    if (delegate === undefined) throw aspectNotReady(bean.name, member, location);
    if (delegate !== bean.settled) this.#byTarget.set(target, delegate);
    return delegate;
  }
}
