import type { Decorator } from 'roastery';

const ignore: Decorator = () => {};

/**
 * Puts a prefix before the paths of a controller's methods.
 * @decorates class
 */
export function RequestMapping(_prefix: string): Decorator {
  return ignore;
}

/**
 * Answers GET and HEAD. Paths are Fastify's: '/orders/:id'.
 * @decorates method
 * @checkedBy ./checker.js#ControllerChecker
 */
export function GetMapping(_path?: string): Decorator {
  return ignore;
}

/**
 * Answers POST.
 * @decorates method
 * @checkedBy ./checker.js#ControllerChecker
 */
export function PostMapping(_path?: string): Decorator {
  return ignore;
}

/**
 * Answers PUT.
 * @decorates method
 * @checkedBy ./checker.js#ControllerChecker
 */
export function PutMapping(_path?: string): Decorator {
  return ignore;
}

/**
 * Answers PATCH.
 * @decorates method
 * @checkedBy ./checker.js#ControllerChecker
 */
export function PatchMapping(_path?: string): Decorator {
  return ignore;
}

/**
 * Answers DELETE.
 * @decorates method
 * @checkedBy ./checker.js#ControllerChecker
 */
export function DeleteMapping(_path?: string): Decorator {
  return ignore;
}

/**
 * On a method, the status of its answer. On an error class, the status that it answers with, its message included.
 * @decorates class, method
 */
export function ResponseStatus(_status: number): Decorator {
  return ignore;
}

/**
 * Handles errors of the type of the method's parameter. What the method returns is sent with this status.
 * @decorates method
 * @checkedBy ./checker.js#ControllerChecker
 */
export function ExceptionHandler(_status: number): Decorator {
  return ignore;
}

/**
 * A component whose `@ExceptionHandler` methods serve all controllers.
 * @component
 * @decorates class
 */
export function ControllerAdvice(_name?: string): Decorator {
  return ignore;
}
