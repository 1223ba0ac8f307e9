import { bindProperties } from '../../environment/binding.js';
import { NONE } from '../../model/basics.js';
import type { NamedType } from '../../model/types.js';
import type { Register } from '../machine/builder.js';
import type { Step } from '../machine/program.js';
import { planLife } from '../planning/life.js';
import type { Life, Member, Property } from '../planning/plan.js';
import type { Sheet } from '../planning/sheet.js';
import type { Identity } from '../resolution/identity.js';
import { callHook, orElse } from './hooks.js';
import { answerTo, inject } from './injection.js';
import { Operands } from './operands.js';
import { type Listed, withHook } from './processors.js';
import { writeProperty } from './property-writer.js';
import type { Subject } from './subject.js';
import { bindUnlessUnmet, fillLeniently, isLenientText, warnIfUnmet } from './unmet-members.js';
import { askPlanner, type Assembler, throwFault, type Workshop } from './workshop.js';

/** An object that has been instantiated, with all that the rest of its life goes by. */
export interface Made {
  readonly bean: Register;
  readonly life: Life;
  /** That of `life`, unless that is the plan's. */
  readonly sheet: Sheet | undefined;
  readonly processors: readonly Listed[];
  readonly isBare: boolean;
  /** Undefined if it is the declared one, which is linked only when it is needed. */
  readonly identity: Identity | undefined;
}

type GoOn = (assembler: Assembler) => void;
type Autowired = readonly (readonly [Property, Register])[];
type Properties = Map<string, unknown>;

const TOLERANT = { isTolerant: true };
const SPREAD = { isSpread: true };
const TOLERANT_AND_SPREAD = { ...TOLERANT, ...SPREAD };

export function identityOf({ identity }: Pick<Made, 'identity'>, { entry }: Pick<Subject, 'entry'>): Identity {
  return identity ?? entry.recipe;
}

/** Fills a new object, in Spring's order. The definition's own properties come last, and so win. */
export function populate(
  assembler: Assembler,
  made: Made,
  goOn: GoOn,
  vetoers = withHook(made.processors, 'postProcessAfterInstantiation'),
): void {
  if (vetoers.length > 0) {
    const { out } = callHook(assembler, vetoers[0]!, 'postProcessAfterInstantiation', made.bean);
    const next = (variant: Assembler, isVetoed: boolean): void =>
      isVetoed ? goOn(variant) : populate(variant, made, goOn, vetoers.slice(1));
    return void assembler.branch((_, __, answer) => answer === false, [out], next);
  }
  const autowired = (made.life.autowired ?? NONE).flatMap((property) => {
    const question = { sheet: made.sheet, number: property.point };
    const answer = answerTo(assembler, question);
    return answer.kind === 'absent' ? [] : [[property, inject(assembler, question, answer)] as const];
  });
  const editors = withHook(made.processors, 'postProcessProperties');
  if (editors.length > 0) return showProperties(assembler, made, autowired, editors, goOn);
  fill(assembler, made, autowired);
  goOn(assembler);
}

/** Processors may change the properties. If they do, the planner is asked again for this one object. */
function showProperties(
  assembler: Assembler,
  made: Made,
  autowired: Autowired,
  editors: readonly Listed[],
  goOn: GoOn,
): void {
  const propertiesOf = (_: Workshop, { entry }: Subject, beans: unknown[]): Properties => {
    const found = autowired.map(([{ path }], at) => [path, { $value: 'ready', value: beans[at] }] as const);
    return new Map([...entry.recipe.definition.properties, ...found]);
  };
  assembler.site = undefined;
  const original = assembler.call(propertiesOf, assembler.list(autowired.map(([, value]) => value))).out;
  let properties = original;
  for (const editor of editors) {
    const shown = assembler.compute((current: Properties) => new Map(current), properties);
    properties = assembler.compute(
      orElse,
      callHook(assembler, editor, 'postProcessProperties', shown, made.bean).out,
      shown,
    );
  }
  assembler.branch(ifChanged, [properties, original], (variant, changed) => {
    const identity = changed && identityOf(made, variant.subject);
    const sheet =
      identity &&
      askPlanner(variant, (planner) => planLife(planner, { identity, isBare: made.isBare, properties: changed }));
    if (sheet === undefined) fill(variant, made, autowired);
    else fill(variant, { ...made, sheet, life: sheet.content }, NONE);
    goOn(variant);
  });
}

function fill(assembler: Assembler, made: Made, autowired: Autowired): void {
  const { members, unsatisfied, properties, prefix } = made.life;
  for (const member of members ?? NONE) {
    if (autowired.some(([{ path }]) => path === member.property)) continue;
    if (member.mayStayUnmet && !member.isImplied && warnIfUnmet(assembler, made.sheet, member)) continue;
    if (isLenientText(assembler, made.sheet, member)) fillLeniently(assembler, made.bean, made.sheet, member);
    else injectMember(assembler, made, member);
  }
  if (unsatisfied !== undefined) throwFault(assembler, unsatisfied);
  if (properties !== undefined || autowired.length > 0) setProperties(assembler, made, autowired);
  assembler.site = undefined;
  if (prefix === undefined) return;
  const bind = (workshop: Workshop, subject: Subject, bean: object): void =>
    bindUnlessUnmet(workshop, subject, () =>
      bindProperties(
        bean,
        identityOf(made, subject).type as NamedType,
        prefix,
        workshop.environment,
        workshop.conversion,
      ),
    );
  assembler.call(bind, made.bean);
}

/** Once one member has to wait, the later ones are started but not yet set, so that the order holds. */
function injectMember(
  assembler: Assembler,
  { sheet, bean }: Made,
  { name, points, isCall, hasRest, hasDefault, isOptional }: Member,
): void {
  const values: Register[] = [];
  for (const number of points) {
    const answer = answerTo(assembler, { sheet, number });
    if (answer.kind === 'absent' && isOptional) return;
    values.push(inject(assembler, { sheet, number }, answer));
  }
  assembler.site = undefined;
  const assignUnlessNull = (_: Workshop, __: Subject, target: Record<string, unknown>, value: unknown): void => {
    if (value != null) target[name] = value;
  };
  const step = isCall
    ? assembler.invoke(bean, name, values)
    : hasDefault
      ? assembler.call(assignUnlessNull, bean, values[0]!)
      : assembler.assign(bean, name, values[0]!);
  step.order = 'deferrable';
  step.activity = isCall ? `The method ${name}()` : `The setter '${name}'`;
  if (isCall) step.returns = 'promise';
  if (hasRest) step.extras = SPREAD;
}

/** As in Spring, all values are resolved before the first is set, and a setter that throws does not stop the others. */
function setProperties(assembler: Assembler, made: Made, autowired: Autowired): void {
  const operands = new Operands(assembler, made.sheet);
  const turnTo = ({ path, location }: Property): void => {
    assembler.site = `property '${path}'`;
    assembler.location = location;
  };
  const written = (made.life.properties ?? NONE).map((property) => {
    const { writable, value, path } = property;
    turnTo(property);
    return [property, writable ? operands.converted(value, writable.type, path) : operands.add(value)] as const;
  });
  const found = autowired.map(([property, value]) => {
    turnTo(property);
    return [property, operands.convert(value, property.writable!.type, property.path)] as const;
  });
  for (const [property, value] of [...written, ...found]) {
    turnTo(property);
    const step = setProperty(assembler, made, property, value);
    step.activity = `The setter '${property.path}'`;
    step.extras = property.writable?.hasRest ? TOLERANT_AND_SPREAD : TOLERANT;
  }
  assembler.location = undefined;
}

function setProperty(assembler: Assembler, made: Made, { path, writable }: Property, value: Register): Step {
  if (writable?.method !== undefined) {
    const { isStatic, method } = writable;
    const target = isStatic ? assembler.compute((bean: object) => bean.constructor, made.bean) : made.bean;
    return assembler.invoke(target, method, [value]);
  }
  if (writable !== undefined) return assembler.assign(made.bean, writable.field ?? path, value);
  return assembler.call(
    (workshop, subject, bean, raw) => writeProperty(workshop, bean, identityOf(made, subject).type, path, raw),
    made.bean,
    value,
  );
}

function ifChanged(_: Workshop, __: Subject, properties: Properties, original: Properties): Properties | undefined {
  const before = [...original];
  const isSame = ([path, value]: [string, unknown], at: number): boolean =>
    path === before[at]![0] && Object.is(value, before[at]![1]);
  return properties.size === original.size && [...properties].every(isSame) ? undefined : properties;
}
