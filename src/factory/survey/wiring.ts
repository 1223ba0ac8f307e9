import { bindProperties } from '../../environment/binding.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import { noFactoryMethod, noSuchMethod, noSuchProperty } from '../../errors/creation.js';
import { notExported } from '../../errors/loading.js';
import type { Signature } from '../../model/declaration.js';
import { INFERRED_METHOD } from '../../model/definition.js';
import { isOpen } from '../../model/hierarchy.js';
import { awaitedType, describeType, type Type, UNKNOWN } from '../../model/types.js';
import { noClass, refuseBadFactoryBean, refuseUninstantiable } from '../creation/instantiate.js';
import { overridesOf, refuseMissingOverride } from '../creation/method-overrides.js';
import { boundPrefixOf } from '../creation/populate.js';
import type { Factory } from '../factory.js';
import { findMethod, memberNames, memberTable } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import { isAssignable } from '../registry/type-offers.js';
import { constructorsOf, profileOf } from '../resolution/class-profile.js';
import { accessorName, autowiredProperties, findWritable } from '../resolution/properties.js';
import { resolveMemberPoint } from '../resolution/resolve.js';
import {
  bindArguments,
  type CallPlan,
  canTake,
  constructorOverloads,
  methodOverloads,
  noOverloadFits,
  type Overloads,
  plainPlan,
  refuseUnusedArguments,
} from '../resolution/signatures.js';
import { dryConversion, Findings, type Link, type WiringFault } from './findings.js';

/** What making a bean would do and need, found without making it or importing anything. */
export interface BeanWiring {
  readonly recipe: Recipe;
  /** The constructor or factory method that would be called, if the sources show it. */
  readonly signature: Signature | undefined;
  /** In the order in which they would be followed. */
  readonly links: readonly Link[];
  readonly faults: readonly WiringFault[];
}

export function wiringOf(factory: Factory, recipe: Recipe): BeanWiring {
  const findings = new Findings(factory, recipe, wiringOf);
  const { definition } = recipe;
  let signature: Signature | undefined;
  if (recipe.fault instanceof ContainerError) {
    findings.faults.push({ error: recipe.fault, site: undefined });
  } else if (definition.proxyFor !== undefined) {
    findings.bean('deferred', 'the scoped proxy', definition.proxyFor, 'ref');
  } else {
    for (const name of definition.dependsOn)
      findings.attempt('depends-on', () => findings.bean('before', 'depends-on', name, 'depends-on'));
    signature = findings.attempt(undefined, () => surveyInstantiation(findings));
    findings.attempt(undefined, () => surveyMembers(findings));
    if (definition.properties.size > 0) surveyProperties(findings);
    if (definition.initMethod || definition.destroyMethod) surveyCallbacks(findings);
  }
  return { recipe, signature, links: findings.links, faults: findings.faults };
}

function surveyInstantiation(findings: Findings): Signature | undefined {
  const { factory, recipe } = findings;
  const { definition, declaration, name } = recipe;
  const { factoryBeanName, factoryMethodName } = definition;
  if (typeof definition.beanClass === 'string' && declaration?.exported === false) throw notExported(declaration);
  if (definition.supplier) return undefined;
  if (definition.factory) return surveyGiven(findings);
  if (factoryMethodName !== undefined) {
    refuseBadFactoryBean(factory, recipe);
    if (factoryBeanName !== undefined) findings.bean('constructor', 'factory-bean', factoryBeanName, 'ref');
    const owner = factoryBeanName === undefined ? (declaration?.type ?? UNKNOWN) : factory.typeOf(factoryBeanName);
    const method = findMethod(owner, factoryMethodName, factoryBeanName === undefined);
    if (method !== undefined) return surveyOverloads(findings, methodOverloads(recipe, method.signatures));
    if (isClosedClass(owner))
      throw noFactoryMethod(describeType(owner), factoryMethodName, factoryBeanName === undefined, memberNames(owner));
    return surveyGiven(findings);
  }
  if (declaration === undefined) throw noClass(name);
  if (declaration.kind === 'function')
    return surveyOverloads(findings, methodOverloads(recipe, declaration.signatures));
  refuseUninstantiable(recipe, declaration);
  const declared = definition.exactArguments ? undefined : constructorsOf(declaration.type);
  return declared ? surveyOverloads(findings, constructorOverloads(recipe, declared)) : surveyGiven(findings);
}

function surveyGiven(findings: Findings): undefined {
  for (const [index, { value }] of findings.recipe.definition.constructorArgs.entries()) {
    findings.attempt(`argument ${index}`, () => findings.value('constructor', `argument ${index}`, value, UNKNOWN));
  }
}

/** The first signature that can be satisfied; if none can, the faults are those of the last, as when it is made. */
function surveyOverloads(findings: Findings, overloads: Overloads): Signature | undefined {
  const plain = plainPlan(overloads);
  if (plain !== undefined) return surveyCall(findings, plain);

  const given = findings.recipe.definition.constructorArgs;
  const types = given.map(({ value }) => findings.typeOfValue(value));
  const fits = (position: number, type: Type): boolean => isAssignable(types[position]!, type);
  const misfits = ({ sources, signature }: CallPlan): number =>
    sources.filter((source, index) => typeof source === 'number' && !fits(source, signature.parameters[index]!.type))
      .length;

  let best: { trial: Findings; plan: CallPlan } | undefined;
  let last: Findings | undefined;
  for (const signature of overloads.signatures.filter((candidate) => canTake(candidate, given))) {
    if (best !== undefined && best.plan.sources.length > signature.parameters.length) break;
    const trial = (last = findings.fork());
    const plan = trial.attempt(undefined, () => bindArguments(overloads, signature, fits));
    if (plan !== undefined) surveyCall(trial, plan);
    if (plan !== undefined && trial.faults.length === 0)
      trial.attempt(undefined, () => refuseUnusedArguments(overloads, plan));
    if (plan !== undefined && trial.faults.length === 0 && (best === undefined || misfits(plan) < misfits(best.plan)))
      best = { trial, plan };
  }
  if (last === undefined) throw noOverloadFits(overloads, `none takes ${given.length} argument(s)`);
  findings.adopt(best?.trial ?? last);
  return best?.plan.signature;
}

function surveyCall(findings: Findings, { signature, sources }: CallPlan): Signature {
  for (const [index, source] of sources.entries()) {
    if (typeof source === 'object') findings.point('constructor', source);
    if (typeof source !== 'number') continue;
    const { name, type } = signature.parameters[index]!;
    const { value } = findings.recipe.definition.constructorArgs[source]!;
    findings.attempt(`parameter '${name}'`, () => findings.value('constructor', `parameter '${name}'`, value, type));
  }
  return signature;
}

function surveyMembers(findings: Findings): void {
  const { factory, recipe } = findings;
  const { name, type, definition } = recipe;
  for (const { point, resolve } of autowiredProperties(factory, recipe, type)) findings.point('member', point, resolve);
  for (const injection of profileOf(type).injections) {
    if (definition.properties.has(injection.property)) continue;
    for (const point of injection.points)
      findings.point('member', point, () => resolveMemberPoint(factory, injection, point, name));
  }
  for (const override of overridesOf(recipe)) {
    const site = `${override.method}()`;
    findings.attempt(site, () => {
      refuseMissingOverride(type, override);
      if (override.kind === 'bean') return;
      const returns = awaitedType(findMethod(type, override.method)?.type ?? UNKNOWN);
      findings.attempt(
        site,
        () => findings.bean('deferred', site, override.bean ?? factory.nameForType(returns), 'ref'),
        true,
      );
    });
  }
  const prefix = boundPrefixOf(recipe, type);
  if (prefix !== undefined && type.kind === 'named')
    bindProperties(undefined, type, prefix, factory.settings.environment, dryConversion(factory));
}

function surveyProperties(findings: Findings): void {
  const { type, definition, isConstructed } = findings.recipe;
  for (const [path, value] of definition.properties) {
    const site = `property '${path}'`;
    findings.attempt(site, () => {
      try {
        const writable = findWritable(type, path);
        const [first = ''] = path.split(/[.[]/, 1);
        const isDeclared =
          first === path
            ? writable !== undefined
            : hasMember(type, first) || hasMember(type, accessorName('get', first));
        if (!isDeclared && isConstructed && isClosedClass(type))
          throw noSuchProperty(describeType(type), first, memberNames(type));
        findings.value('member', site, value, writable?.type ?? UNKNOWN);
      } catch (error) {
        throw locate(error, definition.propertyLocations?.get(path));
      }
    });
  }
}

function surveyCallbacks(findings: Findings): void {
  const { type, definition, isConstructed, isPrototype } = findings.recipe;
  const required = {
    'init method': definition.initMethodOptional ? undefined : definition.initMethod,
    'destroy method': definition.destroyMethodOptional || isPrototype ? undefined : definition.destroyMethod,
  };
  for (const [role, method] of Object.entries(required)) {
    if (!method || method === INFERRED_METHOD || !isConstructed || !isClosedClass(type) || hasMember(type, method))
      continue;
    findings.faults.push({ error: noSuchMethod(role, method, describeType(type), memberNames(type)), site: undefined });
  }
}

function hasMember(type: Type, name: string): boolean {
  return type.kind === 'named' && memberTable(type).has(name);
}

function isClosedClass(type: Type): boolean {
  return type.kind === 'named' && type.declaration.kind === 'class' && !isOpen(type);
}
