import type { Decorator } from 'roastery';

const ignore: Decorator = () => {};

/** Puts a prefix before the paths of a controller's methods. */
export function RequestMapping(_prefix: string): Decorator {
  return ignore;
}

/** Answers GET and HEAD. Paths are Fastify's: '/orders/:id'. */
export function GetMapping(_path?: string): Decorator {
  return ignore;
}

/** Answers POST. */
export function PostMapping(_path?: string): Decorator {
  return ignore;
}

/** Answers PUT. */
export function PutMapping(_path?: string): Decorator {
  return ignore;
}

/** Answers PATCH. */
export function PatchMapping(_path?: string): Decorator {
  return ignore;
}

/** Answers DELETE. */
export function DeleteMapping(_path?: string): Decorator {
  return ignore;
}

/** On a method, the status of its answer. On an error class, the status that it answers with, its message included. */
export function ResponseStatus(_status: number): Decorator {
  return ignore;
}

/** Handles errors of the type of the method's parameter. What the method returns is sent with this status. */
export function ExceptionHandler(_status: number): Decorator {
  return ignore;
}

/**
 * A component whose `@ExceptionHandler` methods serve all controllers.
 * @component
 */
export function ControllerAdvice(_name?: string): Decorator {
  return ignore;
}
