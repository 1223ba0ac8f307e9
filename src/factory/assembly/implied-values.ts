import { amend, ContainerError } from '../../errors/container-error.js';
import type { Answer, Member } from '../planning/plan.js';
import { answerTo, mayDetour, textReader } from './injection.js';
import type { Register } from '../machine/builder.js';
import type { Sheet } from '../planning/sheet.js';
import type { Subject } from './subject.js';
import type { Assembler, Workshop } from './workshop.js';

/** By the part of the plan, which the contexts of a blueprint share. */
const warned = new WeakSet<Member>();

/** Fills a `Value<>` field that has no decorator. Nothing asked for that outright, so it replaces no value and fails no start. */
export function fillImplied(assembler: Assembler, bean: Register, sheet: Sheet | undefined, member: Member): void {
  const { name, points } = member;
  const question = { sheet, number: points[0]! };
  const read = textReader(assembler, question, answerTo(assembler, question) as Answer & { kind: 'text' });
  const readIfEmpty = (workshop: Workshop, subject: Subject, target: object): unknown => {
    try {
      return Reflect.get(target, name) === undefined ? read(workshop, subject) : undefined;
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      const chain = [{ bean: subject.name, location: subject.entry.location, note: `leaves '${name}' empty` }];
      if (!warned.has(member)) workshop.logger.warn({ code: error.code }, amend(error, { chain }).message);
      warned.add(member);
      return undefined;
    }
  };
  const value = mayDetour(assembler.call(readIfEmpty, bean));
  const set = (_: Workshop, __: Subject, target: object, filled: unknown): unknown =>
    filled !== undefined && Reflect.set(target, name, filled);
  assembler.call(set, bean, value).order = 'deferrable';
}
