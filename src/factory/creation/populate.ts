import { bindProperties } from '../../environment/binding.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { findAnnotation } from '../../model/declaration.js';
import type { Type } from '../../model/types.js';
import type { Processor } from '../processors.js';
import type { Recipe } from '../registry/recipe.js';
import { type MemberInjection, profileOf } from '../resolution/class-profile.js';
import { autowiredProperties, findWritable } from '../resolution/properties.js';
import { type Resolution, resolveMemberPoint } from '../resolution/resolve.js';
import { type Creation, Pending, settleAll, type Work } from './creation.js';
import type { Identity } from './identity.js';
import { beginInjection, requireType } from './inject.js';
import { assign, writeProperty } from './property-writer.js';
import { callUser } from './scheduler.js';
import { convertValue } from './text.js';
import { beginValue } from './values.js';

export function needsPopulating(recipe: Recipe, { type }: Identity, processors: readonly Processor[]): boolean {
  const { properties, autowire } = recipe.definition;
  if (properties.size > 0 || processors.length > 0 || autowire === 'byName' || autowire === 'byType') return true;
  return profileOf(type).injections.length > 0 || boundPrefixOf(recipe, type) !== undefined;
}

/** Fills a new object, in Spring's order. The definition's own properties come last, and so win. */
export function* populate(
  creation: Creation,
  bean: unknown,
  { type }: Identity,
  processors: readonly Processor[],
): Work<void> {
  const { factory, recipe, name } = creation;
  for (const processor of processors) {
    if (processor.postProcessAfterInstantiation === undefined) continue;
    const goOn = yield* callUser(creation, 'A post-processor', () =>
      processor.postProcessAfterInstantiation!(bean, name),
    );
    if (goOn === false) return;
  }

  let properties = yield* withAutowired(creation, type);
  for (const processor of processors) {
    if (processor.postProcessProperties === undefined) continue;
    const shown = new Map(properties);
    const changed = yield* callUser(creation, 'A post-processor', () =>
      processor.postProcessProperties!(shown, bean, name),
    );
    properties = (changed as Map<string, unknown> | undefined) ?? shown;
  }

  const { injections } = factory.processors.activeProfile(recipe, type, factory.settings);
  if (injections.length > 0)
    yield* injectMembers(
      creation,
      bean,
      injections.filter(({ property }) => !properties.has(property)),
    );
  if (properties.size > 0) yield* applyProperties(creation, bean, type, properties);

  const prefix = boundPrefixOf(recipe, type);
  creation.site = undefined;
  if (prefix !== undefined && type.kind === 'named')
    bindProperties(bean as object, type, prefix, factory.settings.environment, factory.conversion);
}

/** The prefix of `@ConfigurationProperties`, on the `@Bean` method or the class. */
export function boundPrefixOf({ definition }: Recipe, type: Type): string | undefined {
  const onClass = type.kind === 'named' ? type.declaration.annotations : NONE;
  const annotation =
    findAnnotation(definition.annotations ?? NONE, 'ConfigurationProperties') ??
    findAnnotation(onClass, 'ConfigurationProperties');
  return annotation && String(annotation.args[0] ?? '');
}

function* withAutowired(creation: Creation, type: Type): Work<ReadonlyMap<string, unknown>> {
  const { factory, recipe } = creation;
  const autowired = new Map<string, unknown>();
  for (const { point, resolve } of autowiredProperties(factory, recipe, type)) {
    creation.site = point;
    const resolution = resolve();
    if (resolution.kind !== 'absent') autowired.set(point.name!, yield* beginInjection(creation, point, resolution));
  }
  if (autowired.size === 0) return recipe.definition.properties;
  const beans = yield* settleAll([...autowired.values()]);
  const added = [...autowired.keys()].map((name, index): [string, unknown] => [
    name,
    { $value: 'ready', value: beans[index] },
  ]);
  return new Map([...recipe.definition.properties, ...added]);
}

/** Once one member has to wait, the later ones are started but not yet set, so that the order holds. */
function* injectMembers(creation: Creation, bean: unknown, injections: readonly MemberInjection[]): Work<void> {
  const { factory, name } = creation;
  const waiting: [MemberInjection, Resolution[], unknown[]][] = [];
  for (const injection of injections) {
    const resolutions: Resolution[] = [];
    const values: unknown[] = [];
    for (const point of injection.points) {
      creation.site = point;
      const resolution = resolveMemberPoint(factory, injection, point, name);
      if (resolution.kind === 'absent' && injection.skipIfMissing) break;
      resolutions.push(resolution);
      values.push(yield* beginInjection(creation, point, resolution));
    }
    if (values.length < injection.points.length) continue;
    if (waiting.length > 0 || values.some(Pending.is)) waiting.push([injection, resolutions, values]);
    else yield* injectMember(creation, bean, injection, resolutions, values);
  }
  for (const [injection, resolutions, values] of waiting) {
    yield* injectMember(creation, bean, injection, resolutions, yield* settleAll(values));
  }
}

function* injectMember(
  creation: Creation,
  bean: unknown,
  injection: MemberInjection,
  [first]: Resolution[],
  values: unknown[],
): Work<void> {
  const { member, isCall, resource, points } = injection;
  if (resource !== undefined && first?.kind === 'bean')
    requireType(creation.factory, first.name, values[0], points[0]!.type);
  const target = bean as Record<string, (...args: unknown[]) => unknown>;
  if (isCall) return void (yield* callUser(creation, `The method ${member}()`, () => target[member]!(...values)));
  creation.activity = `The setter '${member}'`;
  (bean as Record<string, unknown>)[member] = values[0];
}

/** As in Spring, all values are resolved before the first is set, and a setter that throws does not stop the others. */
function* applyProperties(
  creation: Creation,
  bean: unknown,
  type: Type,
  properties: ReadonlyMap<string, unknown>,
): Work<void> {
  const { factory, recipe } = creation;
  const paths = [...properties.keys()];
  const writables = paths.map((path) => findWritable(type, path));
  const values: unknown[] = [];
  let current = 0;
  const turnTo = (index: number): void => {
    current = index;
    creation.site = `property '${paths[index]}'`;
  };
  const converted = (value: unknown): unknown => {
    const writable = writables[current];
    return writable === undefined || Pending.is(value)
      ? value
      : convertValue(factory, value, writable.type, paths[current]);
  };

  try {
    for (const [index, path] of paths.entries()) {
      turnTo(index);
      values.push(converted(yield* beginValue(creation, properties.get(path))));
    }
    for (const [index, value] of values.entries()) {
      turnTo(index);
      if (Pending.is(value)) values[index] = converted(yield value);
    }

    const thrown: unknown[] = [];
    for (const [index, path] of paths.entries()) {
      turnTo(index);
      try {
        const writable = writables[index];
        if (writable === undefined) writeProperty(factory, bean, type, path, values[index]);
        else assign(bean, path, writable, values[index]);
      } catch (error) {
        if (error instanceof ContainerError) throw error;
        if (thrown.push(error) === 1) creation.activity = `The setter '${path}'`;
      }
    }
    if (thrown.length > 0) throw thrown[0];
  } catch (error) {
    throw locate(error, recipe.definition.propertyLocations?.get(paths[current]!));
  }
}
