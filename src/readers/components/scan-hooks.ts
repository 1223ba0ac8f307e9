// The parts of a scan that are the user's own classes. Each is undefined in a survey, which runs none of them.
import { badHookResult, hookLacksMethod } from '../../errors/components.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanNameGenerator, ScopeMetadataResolver, TypeFilter } from '../../model/extensions.js';
import { isOpen, membersOf } from '../../model/hierarchy.js';
import type { ReaderContext } from '../reader-context.js';
import { callHook, createHook, type Hook, type HookRole, tellAware } from './hooks.js';
import type { ClassFilter, ScanOptions } from './register.js';
import { qualifiedName } from './stereotypes.js';

export async function customFilter(type: Declaration, context: ReaderContext): Promise<ClassFilter> {
  const hook = await createScanHook<TypeFilter>(type, 'filter', 'match', context);
  if (hook === undefined) return () => false;
  tellAware(hook, context);
  return (declaration) => Boolean(ask(type, 'match', 'true or false', () => hook.instance.match(declaration)));
}

export async function customNames(type: Declaration, context: ReaderContext): Promise<ScanOptions['nameOf']> {
  const hook = await createScanHook<BeanNameGenerator>(type, 'name generator', 'generateBeanName', context);
  // Whatever names it gives, they are there to tell namesakes apart.
  if (hook === undefined) return qualifiedName;
  const generate = (declaration: Declaration) => (): string =>
    hook.instance.generateBeanName(declaration, context.factory);
  return (declaration) => ask(type, 'generateBeanName', 'a name', generate(declaration), isName);
}

export async function customScopes(type: Declaration, context: ReaderContext): Promise<ScanOptions['scopeOf']> {
  const hook = await createScanHook<ScopeMetadataResolver>(type, 'scope resolver', 'resolveScope', context);
  const isScope = (answer: unknown): boolean => isName((answer as { scope?: unknown } | undefined)?.scope);
  return hook && ((it) => ask(type, 'resolveScope', '{ scope, proxy }', () => hook.instance.resolveScope(it), isScope));
}

async function createScanHook<T>(
  type: Declaration,
  role: HookRole,
  method: keyof T & string,
  context: ReaderContext,
): Promise<Hook<T> | undefined> {
  const lacksMethod = !isOpen(type.type) && !membersOf(type.type).some(({ name }) => name === method);
  const hook = lacksMethod ? undefined : await createHook<T>(type, role, context);
  if (lacksMethod || (hook !== undefined && typeof hook.instance[method] !== 'function'))
    throw hookLacksMethod(type, role, method);
  return hook;
}

function ask<T>(
  hook: Declaration,
  method: string,
  expected: string,
  call: () => T,
  isValid = (_: unknown): boolean => true,
): T {
  const answer = callHook(hook, method, call);
  // Its own failure would only hide this one.
  if (answer instanceof Promise) answer.catch(() => {});
  if (answer instanceof Promise || !isValid(answer))
    throw badHookResult(`${hook.name}.${method}`, expected, hook.location);
  return answer;
}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}
