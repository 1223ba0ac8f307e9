import type { ExpressionScope } from '../environment/expressions/scope.js';
import { membersOf } from '../model/hierarchy.js';
import type { FactoryInternals } from './internals.js';

/** For an expression that is no value of a bean, and so cannot wait for one. Types are found from `file`. */
export function expressionScopeOf(internals: FactoryInternals, file?: string): ExpressionScope {
  const { factory, environment, sources } = internals;
  return {
    environment,
    hasBean: (name) => factory.containsBean(name),
    getBean: (name) => factory.getBean(name),
    findType(reference) {
      const declaration = sources.find(reference, file);
      return declaration && internals.loadClass(declaration);
    },
    declaresField(target, name) {
      return membersOf(internals.declarationOfInstance(target).type).some((member) => member.name === name);
    },
  };
}
