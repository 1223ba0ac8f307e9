import { isOfType } from '../../environment/conversion.js';
import { locate } from '../../errors/container-error.js';
import { beanNotOfType } from '../../errors/lookup.js';
import { describeType, type Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { collectBeans } from '../resolution/order.js';
import { type Resolution, resolvePoint } from '../resolution/resolve.js';
import { Creation, Pending, settleAll, type Work } from './creation.js';
import { createLazyProxy } from './proxies.js';
import { convertInjected, evaluate } from './text.js';

/** The value for an injection point: undefined if it is absent, and a `Pending` if it is a bean that is still waiting. */
export function* beginInjection(creation: Creation, point: InjectionPoint, decided?: Resolution): Work<unknown> {
  const { factory, name } = creation;
  creation.site = point;
  const resolution = decided ?? resolvePoint(factory, point, name);
  switch (resolution.kind) {
    case 'bean': {
      const outcome = factory.request(resolution.name, creation);
      const bean = Creation.is(outcome) ? yield outcome : outcome;
      factory.noteDependency(name, resolution.name);
      if (factory.realTypes?.retyped.has(resolution.name)) requireType(factory, resolution.name, bean, point.type);
      return bean;
    }
    case 'beans': {
      const beans: unknown[] = [];
      for (const member of resolution.names) beans.push(yield* beginBean(creation, member));
      return collectBeans(factory, resolution, yield* settleAll(beans));
    }
    case 'text':
      try {
        const text = factory.placeholders.fill(resolution.text);
        return convertInjected(factory, point, text === null ? null : yield* evaluate(creation, text));
      } catch (error) {
        throw locate(error, point.location);
      }
    case 'built-in':
      return resolution.value;
    case 'provider':
      return factory.providerAt(resolution.point, name);
    case 'lazy':
      return createLazyProxy(factory, resolution.point, name);
    case 'absent':
      return undefined;
  }
}

export function* beginBean(creation: Creation, name: string): Work<unknown> {
  const outcome = creation.factory.request(name, creation);
  const bean = Creation.is(outcome) ? yield outcome : outcome;
  creation.factory.noteDependency(creation.name, name);
  return bean;
}

/** For a bean that was found by its name, or that a processor replaced. */
export function requireType(factory: Factory, name: string, bean: unknown, type: Type): void {
  if (Pending.is(bean) || isOfType(bean, type, factory.conversion)) return;
  throw beanNotOfType(name, describeType(type), describeType(factory.types.typeOfValue(bean)));
}
