import { convert } from '../../environment/conversion.js';
import { evaluateText, hasExpression } from '../../environment/expressions/evaluate.js';
import { mentionsSecret } from '../../environment/secrets.js';
import type { Type } from '../../model/types.js';
import { plainText, type Text } from '../../model/values.js';
import type { Factory } from '../factory.js';
import { memberTable } from '../registry/members.js';
import { findExpressionType } from '../resolution/expression-types.js';
import { acceptedType, type InjectionPoint } from '../resolution/injection-point.js';
import { type Creation, Pending, type Work } from './creation.js';
import { start } from './scheduler.js';

/** Converts a value for the parameter or property `name`. A failure does not show what may be a secret. */
export function convertValue(factory: Factory, value: unknown, type: Type, name: string | undefined): unknown {
  try {
    return convert(value, type, factory.conversion);
  } catch (error) {
    if (!mentionsSecret(name ?? '') && !factory.placeholders.mayHoldSecret(value)) throw error;
    return convert(value, type, { ...factory.conversion, secret: true });
  }
}

/** The same for what a `@Value` gave. */
export function convertInjected(factory: Factory, point: InjectionPoint, value: unknown): unknown {
  return convertValue(factory, value, acceptedType(point), `${point.name} ${point.text}`);
}

/** Evaluates the `#{…}` in a text. */
export function* evaluate(creation: Creation, text: Text): Work<unknown> {
  if (!hasExpression(text)) return plainText(text);
  const { factory } = creation;
  const awaited = new Map<string, unknown>();
  let waitingFor = '';
  const getBean = (name: string): unknown => {
    if (awaited.has(name)) return awaited.get(name);
    const started = start(factory.request(name, creation), creation);
    factory.noteDependency(creation.name, name);
    if (!Pending.is(started)) return started;
    waitingFor = name;
    throw started;
  };
  const scope = {
    getBean,
    hasBean: (name: string) => factory.containsBean(name),
    environment: factory.settings.environment,
    declaresField: (target: object, name: string) => memberTable(factory.types.ofInstance(target).type).has(name),
    findType: (reference: string) => {
      const declaration = findExpressionType(factory, creation.recipe, reference);
      return declaration && factory.types.load(declaration);
    },
  };

  // The interpreter cannot wait. When it meets an async bean it is abandoned, and run again once that bean exists.
  for (;;) {
    try {
      const value = evaluateText(text, scope);
      if (typeof value === 'string' && mentionsSecret(plainText(text))) factory.placeholders.noteSecret(value);
      return value;
    } catch (interruption) {
      if (!Pending.is(interruption)) throw interruption;
      awaited.set(waitingFor, yield interruption);
    }
  }
}
