import { ContainerError, type Declaration, describeType, didYouMean, type SourceLocation, type Type } from 'roastery';

/** A method of a bean, as errors name it. */
export interface MethodPlace {
  readonly bean: string;
  readonly method: string;
  readonly location: SourceLocation | undefined;
}

function invalid({ bean, method, location }: MethodPlace, problem: string, fix: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${method}() of '${bean}' ${problem}.`,
    fix,
    location,
  });
}

export function notAController(place: MethodPlace): ContainerError {
  return invalid(place, 'is not served, because its bean is no controller', 'Put @Controller() on the class.');
}

export function contextMissing(): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: 'The plugin `controllers` was registered without a context.',
    fix: 'Write app.register(controllers, { context }), with the context that `await createContext(…)` gave.',
  });
}

export function duplicateRoute(route: string, places: readonly MethodPlace[]): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The route ${route} is declared twice${places.length === 1 ? ', once outside this plugin' : ''}.`,
    location: places.at(-1)?.location,
    candidates: places.map(({ bean, method, location }) => ({ bean, location, note: `${method}()` })),
    fix: 'Give one of them another path or method.',
  });
}

export function refusedRoute(place: MethodPlace, route: string, reason: string): ContainerError {
  return invalid(place, `has the route ${route}, which Fastify refuses: ${reason}`, "Write the path as '/orders/:id'.");
}

export function invalidPath(place: MethodPlace): ContainerError {
  return invalid(
    place,
    "has a path that is not in Fastify's form",
    "Write it as text, with a colon before a variable: '/orders/:id'.",
  );
}

export function invalidStatus(place: MethodPlace): ContainerError {
  return invalid(place, 'names a status that is not one', 'Give a whole number from 200 to 599.');
}

export function uncallableHandler(place: MethodPlace): ContainerError {
  return invalid(place, 'cannot be called as a handler', 'Make it a method of the instance, with no # in its name.');
}

export function unboundParameter(place: MethodPlace, name: string): ContainerError {
  return invalid(
    place,
    `does not say where its parameter '${name}' comes from`,
    'Declare it as PathVariable<T>, RequestParam<T>, RequestHeader<T>, RequestBody<T>, FastifyRequest or FastifyReply.',
  );
}

export function unknownPathVariable(
  place: MethodPlace,
  name: string,
  url: string,
  known: readonly string[],
): ContainerError {
  return invalid(
    place,
    `takes the path variable '${name}', which ${url} does not have`,
    `${didYouMean(name, known)}Add :${name} to the path, or name the variable: PathVariable<T, 'id'>.`,
  );
}

export function bodyOfGet(place: MethodPlace): ContainerError {
  return invalid(place, 'takes a body, which a GET request does not have', 'Use RequestParam<T>, or @PostMapping.');
}

export function unreadableType(place: MethodPlace, type: Type): ContainerError {
  const reason =
    type.kind === 'unresolved' ? `it cannot be followed, because ${type.reason}` : 'no request can hold one';
  return invalid(
    place,
    `takes input of the type ${describeType(type)}, but ${reason}`,
    'Declare a type that JSON or text can have, or `unknown` to take the input unchecked.',
  );
}

export function inputClassNotExported({ bean, method }: MethodPlace, { name, location }: Declaration): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `${name} is not exported, so no instance can be made for ${method}() of '${bean}'.`,
    fix: `Write \`export\` before the declaration of ${name}, or make it an interface.`,
    location,
  });
}

export function notAnErrorType(place: MethodPlace): ContainerError {
  return invalid(
    place,
    'does not say which errors it handles',
    'Give it one parameter whose type is an error class, or a union of them.',
  );
}

export function duplicateExceptionHandler(place: MethodPlace, other: string, type: string): ContainerError {
  return invalid(place, `handles ${type}, as ${other}() does`, 'Keep one of the two.');
}

export function notAFinalStatus(status: number): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `A reply cannot end with the status ${status}.`,
    fix: 'Give reply.code() a whole number from 200 to 599.',
  });
}

export function answeredTwice(): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: 'The request was answered twice. The second answer is dropped.',
    fix: 'Call reply.send() once. A method that sends after it has returned must `return reply`.',
  });
}

export function invalidSessionLimit(option: string, value: unknown): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `The option ${option} of the plugin \`controllers\` is ${String(value)}.`,
    fix: 'Give a number that is not negative, or leave the option out.',
  });
}

export function sessionPluginMissing(code: 'ILLEGAL_STATE' | 'SCOPE_NOT_ACTIVE', bean: string): ContainerError {
  return new ContainerError({
    code,
    summary: `'${bean}' has the scope 'session', but there is no session here.`,
    fix: "Register @fastify/cookie and @fastify/session before the controllers, and use the bean only while a request below the cookie's path is handled.",
  });
}
