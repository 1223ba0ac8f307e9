import {
  type Annotation,
  ContainerError,
  type Declaration,
  describeType,
  type Parameter,
  type Type,
  type TypeIndex,
} from 'roastery';
import { type Argument, fastifyArgumentFor } from './arguments.js';
import { type BeanMethod, type DeclaredBean, markedMethodsOf, type WebBean } from './beans.js';
import { duplicateExceptionHandler, notAnErrorType } from './errors.js';
import { type Faults, THROW_FIRST } from './faults.js';
import { ResponseStatusError } from './response-status-error.js';
import { statusOf, type Vocabulary } from './vocabulary.js';

export interface ExceptionHandlerMethod {
  readonly bean: WebBean;
  readonly method: string;
  readonly status: number;
  /** The error takes the place that is undefined. */
  readonly args: readonly (Argument | undefined)[];
}

interface DeclaredHandler extends Omit<ExceptionHandlerMethod, 'bean'> {
  /** Undefined for anything at all. */
  readonly handles: Declaration | undefined;
}

const CONTAINER_ERROR = 'roastery#ContainerError';

/** A class; the name of one that is not exported, and so cannot be loaded; or `Object` for anything at all. */
type ErrorKey = object | string;

/** The `@ExceptionHandler` methods of one bean. */
export class ExceptionHandlers {
  readonly #byType = new Map<ErrorKey, ExceptionHandlerMethod>();

  static async of(bean: WebBean, vocabulary: Vocabulary): Promise<ExceptionHandlers> {
    const handlers = new ExceptionHandlers();
    for (const { handles, ...handler } of declaredHandlersOf(bean, vocabulary, THROW_FIRST))
      handlers.#byType.set(await keyOf(handles, bean.types), { bean, ...handler });
    return handlers;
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

/** One for each class that an `@ExceptionHandler` method of the bean handles. It imports none of them. */
export function declaredHandlersOf(bean: DeclaredBean, vocabulary: Vocabulary, faults: Faults): DeclaredHandler[] {
  const isMarker = ({ declaration, location }: Annotation): boolean =>
    vocabulary.is(declaration, 'ExceptionHandler', location);
  const handlers = new Map<string, DeclaredHandler>();
  for (const method of markedMethodsOf(bean, isMarker, faults)) {
    const status = faults.attempt(() => statusOf(method.annotations.find(isMarker)!, method), bean.name)!;
    const args = method.parameters.map(({ type }) => fastifyArgumentFor(type));
    const parameters = method.parameters.filter((_, index) => args[index] === undefined);
    for (const type of faults.attempt(() => errorTypesOf(parameters, method), bean.name) ?? []) {
      const handles = type.kind === 'named' ? type.declaration : undefined;
      const id = (handles?.exported ? handles.id : handles?.name) ?? '';
      const other = handlers.get(id);
      if (other === undefined) handlers.set(id, { handles, method: method.method, status, args });
      else faults.report(duplicateExceptionHandler(method, other.method, describeType(type)), bean.name);
    }
  }
  return [...handlers.values()];
}

function errorTypesOf([parameter, ...surplus]: readonly Parameter[], method: BeanMethod): readonly Type[] {
  if (parameter === undefined || surplus.length > 0) throw notAnErrorType(method);
  const types = parameter.type.kind === 'union' ? parameter.type.members : [parameter.type];
  if (!types.every(isErrorType)) throw notAnErrorType(method);
  return types;
}

function isErrorType(type: Type): boolean {
  if (type.kind !== 'named') return type.kind === 'unknown';
  return type.declaration.kind === 'class' || type.declaration.id === CONTAINER_ERROR;
}

async function keyOf(declaration: Declaration | undefined, types: TypeIndex): Promise<ErrorKey> {
  if (declaration === undefined) return Object;
  if (declaration.id === CONTAINER_ERROR) return ContainerError;
  if (declaration.id.startsWith('global#'))
    return (Reflect.get(globalThis, declaration.name) as object | undefined) ?? declaration.name;
  if (!declaration.exported) return declaration.name;
  await types.prepare([declaration]);
  return types.loadClass(declaration);
}
