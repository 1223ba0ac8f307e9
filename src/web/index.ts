export * from './decorators.js';
export type { HandlerInterceptor, HandlerMethod } from './interceptors.js';
export type { PathVariable, RequestBody, RequestHeader, RequestParam } from './markers.js';
export { controllers, type ControllersOptions } from './plugin.js';
export { ResponseStatusError } from './response-status-error.js';
