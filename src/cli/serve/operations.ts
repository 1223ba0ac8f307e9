import type { Blueprint } from '../../context/blueprint.js';
import { didYouMean } from '../../errors/suggest.js';
import type { Parameter, Signature } from '../../model/declaration.js';
import { isOpen, membersOf } from '../../model/hierarchy.js';
import type { Logger } from '../../model/sources.js';
import { UNKNOWN } from '../../model/types.js';
import { CONFIG_FILE, UsageError } from '../options.js';
import type { ServeConfig } from './config.js';
import { type Shape, Shapes } from './shapes.js';

/** A method that the configuration exposes. */
export interface Operation {
  readonly bean: string;
  readonly method: string;
  /** None if the sources do not show how to call it. */
  readonly overloads: readonly Overload[];
}

export interface Overload {
  readonly parameters: readonly OperationParameter[];
  readonly result: Shape;
}

export interface OperationParameter {
  readonly name: string;
  readonly required: boolean;
  /** It takes all further arguments, and `shape` is that of each. */
  readonly rest: boolean;
  readonly shape: Shape;
}

/** Looks up what the configuration names in the application's sources, so that a slip shows at the start. */
export function describeOperations({ expose, tenantProperties }: ServeConfig, blueprint: Blueprint): Operation[] {
  if (tenantProperties) signaturesOf(blueprint, tenantProperties.bean, tenantProperties.method);
  const defined = blueprint.getBeanDefinitionNames();
  const [argumentShapes, resultShapes] = [new Shapes('argument'), new Shapes('result')];
  return Object.entries(expose).flatMap(([bean, methods]) => {
    if (!defined.includes(bean)) {
      // No error, because a tenant's properties may meet a condition that the host's do not.
      const hint = didYouMean(bean, defined);
      blueprint.logger.warn({ bean }, `The exposed bean '${bean}' is not defined with the host's properties. ${hint}`);
    }
    return [...new Set(methods)].map((method) => {
      const overloads = signaturesOf(blueprint, bean, method).map(({ parameters, returns }) => ({
        parameters: parameters.map((parameter) => describeParameter(parameter, argumentShapes)),
        result: resultShapes.of(returns),
      }));
      const operation = { bean, method, overloads };
      warnIfUncallable(operation, blueprint.logger);
      return operation;
    });
  });
}

function signaturesOf(blueprint: Blueprint, bean: string, method: string): readonly Signature[] {
  const type = blueprint.getBeanDefinitionNames().includes(bean) ? blueprint.getType(bean) : undefined;
  if (type?.kind !== 'named') return [];
  const members = membersOf(type).filter((member) => !member.static && member.visibility === 'public');
  const member = members.find(({ name }) => name === method);
  if (member === undefined && !isOpen(type)) {
    const names = members.map(({ name }) => name);
    const problem = `"serve" in ${CONFIG_FILE} names ${bean}.${method}(), but the bean has no such public method.`;
    throw new UsageError(`${problem} ${didYouMean(method, names)}`.trimEnd());
  }
  return member?.kind === 'method' ? member.signatures : [];
}

function describeParameter({ name, type, optional, rest }: Parameter, shapes: Shapes): OperationParameter {
  if (rest) return { name, required: false, rest, shape: shapes.of(type.kind === 'array' ? type.element : UNKNOWN) };
  return { name, required: !optional && !type.nullable && type.kind !== 'unknown', rest, shape: shapes.of(type) };
}

/** No error, because the other methods can still be served. */
function warnIfUncallable({ bean, method, overloads }: Operation, logger: Logger): void {
  const isImpossible = (shape: Shape): boolean =>
    (shape.kind === 'definition' ? shape.shape : shape).kind === 'impossible';
  const obstacles = overloads.map(({ parameters }) =>
    parameters.find(({ required, shape }) => required && isImpossible(shape)),
  );
  if (obstacles.length === 0 || obstacles.includes(undefined)) return;
  const problem = `Every call of ${bean}.${method}() will be refused: JSON cannot be the type of '${obstacles[0]!.name}'.`;
  logger.warn({ bean, method }, `${problem} Have it take plain data`);
}
