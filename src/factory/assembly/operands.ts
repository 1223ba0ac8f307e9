import { hasExpression } from '../../environment/expressions/evaluate.js';
import { noBeanNamed } from '../../errors/lookup.js';
import { brokenNameReference } from '../../errors/registry.js';
import type { Type } from '../../model/types.js';
import { type InnerBean, plainText, type Text } from '../../model/values.js';
import type { Register } from '../machine/builder.js';
import { Detour, type Work } from '../machine/creation.js';
import { NOTHING } from '../machine/program.js';
import { currentCreation } from '../machine/thread.js';
import type { Operand } from '../planning/plan.js';
import type { Sheet } from '../planning/sheet.js';
import { innerEntryOf, isSurely } from '../planning/values.js';
import { Conversion } from './conversion.js';
import { evaluate, type Finish } from './expressions.js';
import { answerTo, begin, inject, mayDetour, requestBean } from './injection.js';
import type { Subject } from './subject.js';
import { EntryTarget, InnerSingletonTarget, ParentTarget } from './targets.js';
import { type Assembler, throwFault, type Workshop } from './workshop.js';

/** Turns the operands of one sheet into steps. Without a sheet, they are those of the plan. */
export class Operands {
  /** By position: the definition's arguments that have been resolved. */
  given: Register[] | undefined = undefined;

  constructor(
    private readonly assembler: Assembler,
    private readonly sheet: Sheet | undefined,
  ) {}

  add(operand: Operand): Register {
    const { assembler, sheet } = this;
    if (operand === null) return NOTHING;
    if (typeof operand === 'number') {
      const question = { sheet, number: operand };
      return inject(assembler, question, answerTo(assembler, question));
    }
    switch (operand.kind) {
      case 'ready':
        return assembler.constant(operand.value);
      case 'given':
        return this.given![operand.position]!;
      case 'expression':
        return this.#evaluate(operand.text, AS_IT_IS);
      case 'ref':
        return this.#reference(operand.name, operand.toParent);
      case 'idref':
        return this.#evaluate(operand.name, AS_NAME_OF_BEAN);
      case 'inner':
        return this.#inner(operand.bean);
      case 'collection': {
        const items = assembler.list(operand.items.map((item) => this.add(item)));
        return operand.shape === 'list' ? items : assembler.compute(SHAPES[operand.shape], items);
      }
      case 'converted':
        if (operand.parameter !== undefined) assembler.site = `parameter '${operand.parameter}'`;
        return this.converted(operand.value, operand.type, operand.parameter);
      case 'fault':
        return mayDetour(throwFault(assembler, operand.error));
    }
  }

  /** The value for the parameter or property `name`. */
  converted(operand: Operand, type: Type, name: string | undefined): Register {
    const { site } = this.assembler;
    const value = this.add(operand);
    this.assembler.site = site;
    return isSurely(operand, type) ? value : this.convert(value, type, name);
  }

  convert(value: Register, type: Type, name: string | undefined): Register {
    const conversion = new Conversion(type, name, !this.assembler.form.isSingleton);
    const step = this.assembler.call((workshop, _, raw) => conversion.apply(workshop, raw), value);
    step.order = 'deferrable';
    return step.out;
  }

  #evaluate(text: Text, finish: Finish): Register {
    return mayDetour(this.assembler.call((workshop, { entry }) => evaluate(workshop, entry, text, finish)));
  }

  #reference(text: Text, toParent: boolean): Register {
    const { assembler } = this;
    if (hasExpression(text))
      return mayDetour(
        assembler.call((workshop, subject) => new Detour(requestComputed(workshop, subject, text, toParent))),
      );
    return toParent
      ? assembler.request(new ParentTarget(plainText(text))).out
      : requestBean(assembler, plainText(text));
  }

  #inner(bean: InnerBean): Register {
    const { assembler } = this;
    const { subject } = assembler;
    if (subject.isSingleton) return assembler.request(new InnerSingletonTarget(bean, subject.entry)).out;
    const entry = innerEntryOf(assembler.host.index, bean, subject.entry);
    return assembler.link(assembler.request(new EntryTarget(entry)), entry.name);
  }
}

const AS_IT_IS: Finish = { apply: (_, value) => value };

const AS_NAME_OF_BEAN: Finish = { apply: ({ index }, value) => nameOfBean(index, String(value)) };

/** The value of an `idref`, which must name a bean. */
export function nameOfBean(index: Workshop['index'], name: string): string {
  if (!index.canRefer(name)) throw brokenNameReference(name, index.catalog.registry.names());
  return name;
}

const SHAPES: Record<'set' | 'map' | 'props', (items: unknown[]) => unknown> = {
  set: (items) => new Set(items),
  map: (items) => new Map(inPairs(items)),
  props: (items) => Object.fromEntries(inPairs(items)),
};

function inPairs(items: readonly unknown[]): [unknown, unknown][] {
  return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]);
}

/** A reference whose name is an expression. */
function* requestComputed(workshop: Workshop, subject: Subject, text: Text, toParent: boolean): Work<unknown> {
  const evaluated = evaluate(workshop, subject.entry, text, AS_IT_IS);
  const name = String(Detour.is(evaluated) ? yield* evaluated.work : evaluated);
  const owner = toParent ? workshop.parent : workshop;
  if (owner === undefined) throw noBeanNamed(name, []);
  const bean = yield* begin(owner.request(name, currentCreation()));
  if (!toParent) workshop.noteDependency(subject.name, name);
  return bean;
}
