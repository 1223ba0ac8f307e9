import type { Blueprint } from '../../context/blueprint.js';
import { didYouMean } from '../../errors/suggest.js';
import type { Parameter, Signature } from '../../model/declaration.js';
import { isOpen, membersOf } from '../../model/hierarchy.js';
import { CONFIG_FILE, UsageError } from '../options.js';
import type { ServeConfig } from './config.js';
import { type JsonSchema, schemaOf } from './schemas.js';

/** A method that the configuration exposes. */
export interface Operation {
  readonly bean: string;
  readonly method: string;
  /** Undefined if the sources do not show exactly one way to call it. */
  readonly parameters: readonly OperationParameter[] | undefined;
  readonly result: JsonSchema;
}

export interface OperationParameter {
  readonly name: string;
  readonly required: boolean;
  /** It takes all further arguments, and `schema` is that of each. */
  readonly rest: boolean;
  readonly schema: JsonSchema;
}

/** Looks up what the configuration names in the application's sources, so that a slip shows at the start. */
export function describeOperations({ expose, tenantProperties }: ServeConfig, blueprint: Blueprint): Operation[] {
  if (tenantProperties) signatureOf(blueprint, tenantProperties.bean, tenantProperties.method);
  const defined = blueprint.getBeanDefinitionNames();
  return Object.entries(expose).flatMap(([bean, methods]) => {
    if (!defined.includes(bean)) {
      // No error, because a tenant's properties may meet a condition that the host's do not.
      const hint = didYouMean(bean, defined);
      blueprint.logger.warn({ bean }, `The exposed bean '${bean}' is not defined with the host's properties. ${hint}`);
    }
    return [...new Set(methods)].map((method) => {
      const signature = signatureOf(blueprint, bean, method);
      const parameters = signature?.parameters.map(describeParameter);
      return { bean, method, parameters, result: signature ? schemaOf(signature.returns) : {} };
    });
  });
}

function signatureOf(blueprint: Blueprint, bean: string, method: string): Signature | undefined {
  const type = blueprint.getBeanDefinitionNames().includes(bean) ? blueprint.getType(bean) : undefined;
  if (type?.kind !== 'named') return undefined;
  const members = membersOf(type).filter((member) => !member.static && member.visibility === 'public');
  const member = members.find(({ name }) => name === method);
  if (member === undefined && !isOpen(type)) {
    const names = members.map(({ name }) => name);
    const problem = `"serve" in ${CONFIG_FILE} names ${bean}.${method}(), but the bean has no such public method.`;
    throw new UsageError(`${problem} ${didYouMean(method, names)}`.trimEnd());
  }
  return member?.kind === 'method' && member.signatures.length === 1 ? member.signatures[0] : undefined;
}

function describeParameter({ name, type, optional, rest }: Parameter): OperationParameter {
  if (rest) return { name, required: false, rest, schema: type.kind === 'array' ? schemaOf(type.element) : {} };
  return { name, required: !optional && !type.nullable && type.kind !== 'unknown', rest, schema: schemaOf(type) };
}
