// What the user wrote and has no effect. A start logs these and goes on; `check` fails with them.

import { isAbsolute } from 'node:path';
import { ContainerError, type ErrorCode, type SourceLocation } from './container-error.js';
import { formatNames, formatPath } from './format.js';
import { didYouMean } from './suggest.js';

/** A class, member or decorator, as far as a message needs it. */
interface Named {
  readonly name: string;
  readonly location?: SourceLocation | undefined;
}

/** `home` is the module of roastery that does have it. */
export function decoratorNotExported(
  { name, module, exported }: { name: string; module: string | undefined; exported: readonly string[] },
  home: string | undefined,
  location: SourceLocation,
): ContainerError {
  const shown = module !== undefined && isAbsolute(module) ? formatPath(module) : `'${module}'`;
  return ignored(
    module === undefined ? `@${name} is not imported.` : `${shown} exports no decorator named ${name}.`,
    location,
    home === undefined
      ? `${didYouMean(name, exported)}Correct the name, or import it from the module that declares it.`
      : `Import it from '${home}'.`,
  );
}

export function decoratorOutOfPlace(
  decorator: string,
  place: Named,
  target: string,
  targets: readonly string[],
): ContainerError {
  return ignored(
    `@${decorator} has no effect on the ${target} ${place.name}.`,
    place.location,
    `Put it on a ${either(targets)}, or remove it.`,
  );
}

export function decoratorOnComputedName(decorator: string, member: Named): ContainerError {
  return ignored(
    `@${decorator} has no effect on ${member.name}, whose name is computed.`,
    member.location,
    'Give the member a plain name. Only init and destroy methods may have a symbol or a computed one.',
  );
}

export function decoratorAlone(decorator: string, member: Named, others: readonly string[]): ContainerError {
  const marks = others.map((name) => `@${name}`);
  return ignored(
    `@${decorator} alone has no effect on ${member.name}.`,
    member.location,
    `Add ${either(marks)}, or remove it.`,
  );
}

export function adviceOutsideAspect(advice: Named, owner: Named): ContainerError {
  return ignored(
    `@${advice.name} has no effect, because ${owner.name} is not an aspect.`,
    advice.location,
    `Put @Aspect() on ${owner.name}.`,
  );
}

export function unknownDecoratorOption(decorator: Named, option: string, known: readonly string[]): ContainerError {
  return ignored(
    `@${decorator.name} has no option '${option}'.`,
    decorator.location,
    `${didYouMean(option, known)}It takes ${formatNames(known)}.`,
  );
}

export function optionsExpected(decorator: Named, position: number, known: readonly string[]): ContainerError {
  return ignored(
    `@${decorator.name} ignores argument ${position + 1}, which is not an object of options.`,
    decorator.location,
    `Write it as { ${known[0]}: … }. It takes ${formatNames(known)}.`,
  );
}

export function surplusArguments(decorator: Named, most: number, given: number): ContainerError {
  const taken = most === 0 ? 'no arguments' : most === 1 ? 'one argument' : `${most} arguments`;
  return ignored(
    `@${decorator.name} takes ${taken}, and is given ${given}.`,
    decorator.location,
    'Remove what is left over; it is ignored.',
  );
}

export function pathAsControllerName(path: string, location: SourceLocation): ContainerError {
  return ignored(
    `@Controller('${path}') names the bean, and puts no prefix before its routes.`,
    location,
    `Write @Controller() @RequestMapping('${path}'), with RequestMapping from 'roastery/web'.`,
  );
}

export function markerNotEnabled(marker: Named, bean: string, enabler: string): ContainerError {
  return ignored(
    `@${marker.name} has no effect on '${bean}', because nothing has @${enabler}.`,
    marker.location,
    `Put @${enabler}() on a configuration class of this context.`,
  );
}

export function unknownEnabler(marker: Named, reference: string): ContainerError {
  return ignored(
    `Cannot find '${reference}', which the tag @enabledBy of ${marker.name} names.`,
    marker.location,
    "Name an exported decorator, as './file.js#EnableX'.",
    'CLASS_NOT_FOUND',
  );
}

export function fieldNotInjected(field: Named, marker: string, isReachable: boolean): ContainerError {
  return ignored(
    `The field ${field.name} is of the type ${marker}<>, but nothing injects it.`,
    field.location,
    isReachable
      ? 'Put @Autowired() on it, or make it a constructor parameter.'
      : 'Make it an instance field whose name has no `#`, or a constructor parameter.',
  );
}

export function unknownNameInPointcut({ name, location }: Named, known: Iterable<string>): ContainerError {
  return ignored(
    `A pointcut names '${name}', but the application has no type or decorator of that name.`,
    location,
    `${didYouMean(name, known)}Correct the name. For one that only a child context has, write './file.ts#${name}' or '*..${name}'.`,
  );
}

export function overrideNotUsed(name: string, beans: Iterable<string>): ContainerError {
  return ignored(
    `The override '${name}' replaces no bean, and no bean uses it.`,
    undefined,
    `${didYouMean(name, beans)}Name it after the bean that it is to replace. To add an object that only your own code looks up, use \`registerSingleton\`.`,
    'NO_SUCH_BEAN',
  );
}

export function computedMethodNotFound(method: string, type: string): ContainerError {
  return ignored(
    `The method ${method}() of ${type} is not called, because it cannot be told from the other computed ones.`,
    undefined,
    'Give it a plain name, or one that is a constant.',
  );
}

function either(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}

function ignored(
  summary: string,
  location: SourceLocation | undefined,
  fix: string,
  code: ErrorCode = 'INVALID_DEFINITION',
): ContainerError {
  return new ContainerError({ code, summary, location, fix });
}
