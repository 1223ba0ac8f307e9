import { bindProperties } from '../../environment/binding.js';
import { parsePropertyPath } from '../../environment/property-path.js';
import type { ContainerError } from '../../errors/container-error.js';
import { noSuchMethod, noSuchProperty } from '../../errors/creation.js';
import { notExported } from '../../errors/loading.js';
import { NONE } from '../../model/basics.js';
import type { Signature } from '../../model/declaration.js';
import { defaultBeanName, type MethodOverride } from '../../model/definition.js';
import { describeType } from '../../model/type-text.js';
import { awaitedType, type NamedType, type Type, UNKNOWN } from '../../model/types.js';
import type { Hook } from '../assembly/processors.js';
import type { Workshop } from '../assembly/workshop.js';
import { isClosedClass, NO_FACTS, overloadsOf, planBinding } from '../planning/calls.js';
import type { Call, Callback, Life, Make, Plan } from '../planning/plan.js';
import { planOf, planPart, type Sheet } from '../planning/sheet.js';
import { planValue } from '../planning/values.js';
import type { Entry } from '../registry/entry.js';
import { findMethod, memberNames, memberTable } from '../registry/members.js';
import { isAssignable } from '../registry/type-offers.js';
import { accessorName } from '../resolution/properties.js';
import { bindArguments, Contest } from '../resolution/signatures.js';
import { type CheckScope, dryConversion, Findings, type Found } from './findings.js';

const DECIDES_ALL: readonly Hook[] = ['postProcessBeforeInstantiation'];
const DECIDES_CALL: readonly Hook[] = ['determineCandidateConstructors'];
const DECIDES_LIFE: readonly Hook[] = [
  'postProcessMergedBeanDefinition',
  'postProcessAfterInstantiation',
  'postProcessProperties',
];

/** What making a bean would need and run into, read from its plan without making or importing anything. */
export class CheckedBean extends Findings {
  readonly sheet: Sheet<Plan>;
  /** The call that would make it, with the sheet that numbers its points. */
  call: { readonly call: Call; readonly sheet: Sheet } | undefined;

  constructor(scope: CheckScope, entry: Entry) {
    super(scope, entry);
    const { dependsOn, make, life } = (this.sheet = planOf(scope.workshop.index, entry)).content;
    if (make.by === 'proxy') {
      this.timing = 'deferred';
      this.bean('the scoped proxy', make.target, 'ref');
      return;
    }
    for (const name of dependsOn ?? NONE) this.attempt('depends-on', () => this.bean('depends-on', name, 'depends-on'));
    if (this.#isUpToProcessors(DECIDES_ALL)) return;
    this.timing = 'constructor';
    this.attempt(undefined, () => this.#checkMake(make));
    if (this.faults.length > 0) this.#checkValuesAlone();
    this.timing = 'member';
    if (life !== undefined && !this.#isUpToProcessors(DECIDES_LIFE)) this.#checkLife(life);
    if (make.by === 'constructor' && scope.withDeferred)
      for (const override of make.overrides ?? NONE) this.#checkOverride(override);
  }

  /** Of the constructor or factory method, if the sources show it. */
  get signature(): Signature | undefined {
    const call = this.call?.call;
    if (call === undefined || (call.fault !== undefined && call.args.length === 0)) return undefined;
    return overloadsOf(this.scope.workshop.index, this.entry.recipe, NO_FACTS)?.declared[call.signature ?? 0];
  }

  /** What such a processor makes of the bean is known only when the bean is made. */
  #isUpToProcessors(hooks: readonly Hook[]): boolean {
    const { processors } = this.scope.workshop;
    if (processors.listed.length === 0) return false;
    const able = processors.listed.filter((listed) => hooks.some((hook) => listed.hooks.includes(hook)));
    if (able.length === 0 || this.sheet.content.isInfrastructure) return false;
    const { name, type } = this.entry.recipe;
    return type.kind !== 'named' || able.some((listed) => processors.applies(listed, name, () => type.declaration));
  }

  #checkMake(make: Exclude<Make, { by: 'proxy' }>): void {
    if (make.by === 'fault') throw make.error;
    if (make.by !== 'constructor' || !make.isDirect) this.attempt(undefined, () => this.#refuseUnexported());
    if (make.by === 'method') this.bean('factory-bean', this.sheet.owner, 'ref');
    if (make.by === 'constructor' && this.#isUpToProcessors(DECIDES_CALL)) return;
    if (make.call.awaits === 'choice') return this.#checkChoice(make.call);
    this.call = { call: make.call, sheet: this.sheet };
    checkCall(this, this.sheet, make.call);
  }

  /** With no class or no signature to give them to, a definition's values may still have faults of their own. */
  #checkValuesAlone(): void {
    const { constructorArgs, properties, propertyLocations } = this.entry.recipe.definition;
    const trial = this.fork();
    const check = (site: string, value: unknown): void => {
      const sheet = planPart(this.scope.workshop.index, this.entry, (planner) => planValue(planner, value));
      trial.attempt(site, () => trial.operand(sheet, site, sheet.content, UNKNOWN));
    };
    constructorArgs.forEach(({ index, value }, position) => check(`argument ${index ?? position}`, value));
    for (const [path, value] of this.entry.recipe.fault ? properties : NONE) {
      trial.location = propertyLocations?.get(path);
      check(`property '${path}'`, value);
    }
    this.adopt({ links: NONE, faults: trial.faults.filter(({ error }) => !this.#hasFault(error)) });
  }

  #hasFault({ message }: ContainerError): boolean {
    return this.faults.some(({ error }) => error.message === message);
  }

  #refuseUnexported(): void {
    if (typeof this.entry.written.beanClass !== 'string' && this.entry.written.parentName === undefined) return;
    const { definition, declaration } = this.entry.recipe;
    if (typeof definition.beanClass === 'string' && declaration?.exported === false) throw notExported(declaration);
  }

  /** The declared types of the arguments stand in for their values. If no signature does, the faults are those of the last. */
  #checkChoice({ given = NONE }: Call): void {
    const { entry } = this;
    const { index } = this.scope.workshop;
    const overloads = overloadsOf(index, entry.recipe, NO_FACTS)!;
    const types = given.toSorted((a, b) => a.position - b.position).map(({ value }) => this.typeOf(value));
    const fits = (position: number, type: Type): boolean => isAssignable(types[position]!, type);
    const contest = new Contest<[Findings, Sheet<Call>]>(overloads);
    let last: Findings | undefined;
    for (const signature of contest.signatures()) {
      const trial = (last = this.fork());
      const binding = trial.attempt(undefined, () => bindArguments(overloads, signature, fits));
      if (binding === undefined) continue;
      const sheet = planPart(index, entry, (planner) => planBinding(planner, overloads, binding));
      checkCall(trial, sheet, sheet.content);
      const misfits = binding.sources.filter(
        (source, at) => typeof source === 'number' && !fits(source, signature.parameters[at]!.type),
      );
      if (trial.faults.length === 0) contest.enter(signature, misfits.length, [trial, sheet]);
    }
    if (last === undefined) throw contest.noneTakesTheArguments();
    const [findings = last, sheet] = contest.winner ?? [];
    this.adopt(findings);
    this.call = sheet && { call: sheet.content, sheet };
  }

  #checkLife({ fault, autowired, members, unsatisfied, properties, prefix, init, destroy }: Life): void {
    const { sheet, entry } = this;
    const { workshop } = this.scope;
    if (fault !== undefined && !this.#hasFault(fault as ContainerError)) this.fault(undefined, fault);
    for (const { point } of autowired ?? NONE) this.point(sheet, point);
    for (const { points, isImplied, mayStayUnmet } of members ?? NONE) {
      // One that cannot be filled fails no start.
      this.timing = isImplied || mayStayUnmet ? 'deferred' : 'member';
      for (const point of points) this.point(sheet, point);
    }
    this.timing = 'member';
    if (unsatisfied !== undefined) this.fault(undefined, unsatisfied);
    if (prefix !== undefined && !entry.written.toleratesUnmetMembers)
      this.attempt(undefined, () =>
        bindProperties(
          undefined,
          entry.recipe.type as NamedType,
          prefix,
          workshop.environment,
          dryConversion(workshop),
        ),
      );
    for (const { path, writable, value, location } of properties ?? NONE) {
      const site = `property '${path}'`;
      this.location = location;
      if (writable === undefined) this.attempt(site, () => this.#refuseUndeclared(path));
      this.attempt(site, () => this.operand(sheet, site, value, writable?.type ?? UNKNOWN));
    }
    this.location = undefined;
    for (const callback of init ?? NONE) this.#checkCallback('init method', callback);
    if (destroy?.named !== undefined) this.#checkCallback('destroy method', destroy.named);
  }

  #refuseUndeclared(path: string): void {
    const first = parsePropertyPath(path)[0]!.name;
    const { type } = this.entry.recipe;
    const isLacking =
      first === path ? this.#lacks() : this.#lacks(first, defaultBeanName(first), accessorName('get', first));
    if (isLacking) throw noSuchProperty(describeType(type), first, memberNames(type));
  }

  #checkCallback(role: string, { method, isRequired }: Callback): void {
    if (!isRequired || !this.#lacks(method)) return;
    const { type } = this.entry.recipe;
    this.fault(undefined, noSuchMethod(role, method, describeType(type), memberNames(type)));
  }

  /** Whether the object is sure to have no member of these names. */
  #lacks(...names: string[]): boolean {
    const { type, isConstructed } = this.entry.recipe;
    return isConstructed && isClosedClass(type) && !names.some((name) => memberTable(type as NamedType).has(name));
  }

  #checkOverride({ kind, method, bean }: MethodOverride): void {
    if (kind === 'bean') return;
    const site = `${method}()`;
    const returns = awaitedType(findMethod(this.entry.recipe.type, method)?.type ?? UNKNOWN);
    this.timing = 'deferred';
    this.attempt(site, () => this.bean(site, bean ?? this.scope.workshop.lookups.nameForType(returns), 'ref'));
  }
}

export function checkScopeOf(workshop: Workshop, withDeferred: boolean): CheckScope {
  const scope = { workshop, withDeferred, checkInner: (entry: Entry): Found => new CheckedBean(scope, entry) };
  return scope;
}

function checkCall(findings: Findings, sheet: Sheet, { given = NONE, args, fault }: Call): void {
  const faultsBefore = findings.faults.length;
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    if (typeof arg === 'number') findings.point(sheet, arg);
    if (typeof arg !== 'object' || arg === null) continue;
    const inner = arg.kind === 'converted' ? arg.value : arg;
    const source =
      typeof inner === 'object' && inner?.kind === 'given'
        ? given.find(({ position }) => position === inner.position)
        : undefined;
    const [site, type] =
      arg.kind === 'converted' ? [`parameter '${arg.parameter}'`, arg.type] : [source?.site, UNKNOWN];
    findings.attempt(site, () => findings.operand(sheet, site, source ? source.value : inner, type));
  }
  // A missing dependency is reported first.
  if (fault !== undefined && findings.faults.length === faultsBefore) findings.fault(undefined, fault);
}
