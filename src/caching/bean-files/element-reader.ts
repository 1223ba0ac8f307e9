import type { BeanElement } from 'roastery';
import { defineAspect, defineCaches, defineDecoratorAdvice, defineDecoratorAspect, type Site } from '../definitions.js';
import type { Expressions } from './expressions.js';
import { operationOf, readRule, type Rule, rulesFor } from './rules.js';

export interface Tools extends Omit<Site, 'location'> {
  readonly expressions: Expressions;
}

/** Defines the beans behind `<cache:annotation-driven>` and `<cache:advice>`. The core has checked their attributes. */
export class CacheElementReader {
  read(element: BeanElement, { registry, types, expressions }: Tools): void {
    const { name, attributes, children, location } = element;
    const site = { registry, types, location };
    const names = {
      manager: attributes['cache-manager'],
      resolver: attributes['cache-resolver'],
      keyGenerator: attributes['key-generator'],
    };
    if (name === 'annotation-driven') {
      if (attributes['error-handler']) defineCaches(site, attributes['error-handler']);
      defineDecoratorAdvice(site, names, attributes['order'] || undefined);
    } else if (children.length === 0) {
      defineDecoratorAspect(attributes['id']!, site, names);
    } else {
      readAdvice(element, site, expressions);
    }
  }
}

function readAdvice(advice: BeanElement, site: Site, expressions: Expressions): void {
  const rules: Rule[] = [];
  const faults: unknown[] = [];
  for (const group of advice.children) {
    for (const element of group.children) {
      try {
        rules.push(readRule(element, group, advice, expressions));
      } catch (error) {
        faults.push(error);
      }
    }
  }
  defineAspect(
    advice.attributes['id']!,
    site,
    rules.map(({ manager, keyGenerator }) => ({ manager, keyGenerator })),
    (method, collaborators, scope) =>
      rulesFor(method.name, rules).map((rule) => operationOf(rule, method, collaborators[rules.indexOf(rule)]!, scope)),
    expressions.scope,
  );
  if (faults.length > 0) throw new AggregateError(faults);
}
