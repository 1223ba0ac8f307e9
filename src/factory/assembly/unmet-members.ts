// Members whose injection must fail no start.

import { amend, ContainerError } from '../../errors/container-error.js';
import type { Answer, Member } from '../planning/plan.js';
import { pointOfSite } from '../planning/sites.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { resolvePoint } from '../resolution/resolve.js';
import { answerTo, mayDetour, textReader } from './injection.js';
import type { Register } from '../machine/builder.js';
import type { Sheet } from '../planning/sheet.js';
import type { Subject } from './subject.js';
import type { Assembler, Workshop } from './workshop.js';

/** By the part of the plan, which the contexts of a blueprint share. */
const warned = new WeakSet<Member>();

/** Whether it is a field that takes text, and must fail no start. */
export function isLenientText(assembler: Assembler, sheet: Sheet | undefined, member: Member): boolean {
  if (member.isImplied) return true;
  return (
    member.mayStayUnmet === true &&
    !member.isCall &&
    answerTo(assembler, { sheet, number: member.points[0]! }).kind === 'text'
  );
}

/** Nothing asked outright for a `Value<>` field that has no decorator, so that replaces no value. */
export function fillLeniently(assembler: Assembler, bean: Register, sheet: Sheet | undefined, member: Member): void {
  const { name, points, isImplied, hasDefault } = member;
  const question = { sheet, number: points[0]! };
  const read = textReader(assembler, question, answerTo(assembler, question) as Answer & { kind: 'text' });
  const tryToRead = (workshop: Workshop, subject: Subject, target: object): unknown => {
    try {
      return !isImplied || Reflect.get(target, name) === undefined ? read(workshop, subject) : undefined;
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      return warnOf(error, member, workshop, subject);
    }
  };
  const value = mayDetour(assembler.call(tryToRead, bean));
  const set = (_: Workshop, __: Subject, target: object, filled: unknown): unknown =>
    filled !== undefined && (filled !== null || isImplied || !hasDefault) && Reflect.set(target, name, filled);
  assembler.call(set, bean, value).order = 'deferrable';
}

/** Whether something that the member needs is lacking. If so, a warning takes the place of its steps. */
export function warnIfUnmet(assembler: Assembler, sheet: Sheet | undefined, member: Member): boolean {
  const { subject } = assembler;
  const fault = assembler.decide((workshop) => {
    try {
      for (const number of member.points)
        requireMet(workshop, pointOfSite(workshop.index, { sheet, number }, subject.sheet)!, subject.name);
      return undefined;
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      return error;
    }
  });
  if (fault !== undefined) assembler.call((workshop) => warnOf(fault, member, workshop, subject));
  return fault !== undefined;
}

/** Binds a class of settings. If `registerBean` was given it, properties that do not fit leave it as it was constructed. */
export function bindUnlessUnmet({ logger }: Workshop, { name, entry }: Subject, bind: () => void): void {
  try {
    bind();
  } catch (error) {
    if (!(error instanceof ContainerError) || !entry.written.toleratesUnmetMembers) throw error;
    logger.warn({ bean: name, code: error.code }, error.message);
  }
}

function requireMet({ index, placeholders }: Workshop, point: InjectionPoint, requester: string): void {
  const found = resolvePoint(index, point, requester);
  if (found.kind === 'text') placeholders.fill(found.text);
  if (found.kind === 'bean' && !index.canRefer(found.name)) throw index.noSuchBean(found.name);
}

function warnOf(error: ContainerError, member: Member, { logger }: Workshop, { name, entry }: Subject): undefined {
  const chain = [{ bean: name, location: entry.location, note: `leaves '${member.name}' empty` }];
  if (!warned.has(member)) logger.warn({ bean: name, code: error.code }, amend(error, { chain }).message);
  warned.add(member);
}
