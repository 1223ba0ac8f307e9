import { type Annotation, ContainerError, describeType, type Type, type TypeIndex } from 'roastery';
import { type Argument, fastifyArgumentFor } from './arguments.js';
import { type BeanMethod, markedMethodsOf, type WebBean } from './beans.js';
import { duplicateExceptionHandler, notAnErrorType } from './errors.js';
import { ResponseStatusError } from './response-status-error.js';
import { statusOf, type Vocabulary } from './vocabulary.js';

export interface ExceptionHandlerMethod {
  readonly bean: WebBean;
  readonly method: string;
  readonly status: number;
  /** The error takes the place that is undefined. */
  readonly args: readonly (Argument | undefined)[];
}

/** A class; the name of one that is not exported, and so cannot be loaded; or `Object` for anything at all. */
type ErrorKey = object | string;

/** The `@ExceptionHandler` methods of one bean. */
export class ExceptionHandlers {
  readonly #byType = new Map<ErrorKey, ExceptionHandlerMethod>();

  static async of(bean: WebBean, vocabulary: Vocabulary): Promise<ExceptionHandlers> {
    const isMarker = ({ declaration, location }: Annotation): boolean =>
      vocabulary.is(declaration, 'ExceptionHandler', location);
    const handlers = new ExceptionHandlers();
    for (const method of markedMethodsOf(bean, isMarker)) {
      await handlers.#add(bean, method, statusOf(method.annotations.find(isMarker)!, method));
    }
    return handlers;
  }

  async #add(bean: WebBean, method: BeanMethod, status: number): Promise<void> {
    const args = method.parameters.map(({ type }) => fastifyArgumentFor(type));
    const [parameter, ...surplus] = method.parameters.filter((_, index) => args[index] === undefined);
    if (parameter === undefined || surplus.length > 0) throw notAnErrorType(method);
    for (const type of parameter.type.kind === 'union' ? parameter.type.members : [parameter.type]) {
      const key = await keyOf(type, bean.types, method);
      const other = this.#byType.get(key);
      if (other !== undefined) throw duplicateExceptionHandler(method, other.method, describeType(type));
      this.#byType.set(key, { bean, method: method.method, status, args });
    }
  }

  /** The handler of the nearest class of `error`. */
  find(error: unknown): ExceptionHandlerMethod | undefined {
    for (const type of classesOf(error)) {
      const handler = this.#byType.get(type) ?? this.#byType.get(type.name);
      // A handler for every Error must not turn a 400 into its own status.
      if (handler !== undefined || type === ResponseStatusError) return handler;
    }
    return this.#byType.get(Object);
  }
}

/** The class of an error and its superclasses, nearest first. */
export function classesOf(error: unknown): (abstract new (...args: never[]) => unknown)[] {
  const classes = [];
  for (let level = Object.getPrototypeOf(Object(error)); level !== null; level = Object.getPrototypeOf(level)) {
    if (typeof level.constructor === 'function') classes.push(level.constructor);
  }
  return classes;
}

async function keyOf(type: Type, types: TypeIndex, method: BeanMethod): Promise<ErrorKey> {
  if (type.kind === 'unknown') return Object;
  if (type.kind !== 'named') throw notAnErrorType(method);
  const { declaration } = type;
  if (declaration.id === 'roastery#ContainerError') return ContainerError;
  if (declaration.kind !== 'class') throw notAnErrorType(method);
  if (declaration.id.startsWith('global#'))
    return (Reflect.get(globalThis, declaration.name) as object | undefined) ?? declaration.name;
  if (!declaration.exported) return declaration.name;
  await types.prepare([declaration]);
  return types.loadClass(declaration);
}
