import type { ObjectProvider } from '../../model/container.js';
import type { Register } from '../machine/builder.js';
import { Creation, Detour, type Work } from '../machine/creation.js';
import { NOTHING, type Step } from '../machine/program.js';
import { currentCreation } from '../machine/thread.js';
import type { Answer } from '../planning/plan.js';
import { answer as answerNow } from '../planning/planner.js';
import { pointOfSite, type Question } from '../planning/sites.js';
import { acceptedType, type InjectionPoint } from '../resolution/injection-point.js';
import { collectBeans } from '../resolution/order.js';
import { deferredPoint } from '../resolution/resolve.js';
import { adaptNamedBean, Conversion } from './conversion.js';
import { evaluate } from './expressions.js';
import { createStandIn } from './proxies.js';
import type { Subject } from './subject.js';
import { BeanTarget, partOf } from './targets.js';
import type { Assembler, Workshop } from './workshop.js';

export function answerTo(assembler: Assembler, { sheet, number }: Question): Answer {
  const { answers, asOf } = sheet ?? assembler.form.sheet;
  return assembler.decide(({ cache, index }) =>
    asOf === cache ? answers[number]! : (sheet ?? assembler.subject.sheet).answerAgain(index, number),
  );
}

/** The steps that give an injection point its value. */
export function inject(assembler: Assembler, question: Question, answer: Answer): Register {
  const pointIn = ({ index }: Workshop, { sheet }: Subject): InjectionPoint => pointOfSite(index, question, sheet)!;
  assembler.site = question;
  switch (answer.kind) {
    case 'bean': {
      const nameFor = ({ sheet }: Subject): string => answer.name ?? sheet.beanAt(question.number);
      const bean = assembler.link(assembler.request(new BeanTarget(nameFor, question)), answer.name ?? question.number);
      if (!answer.isByName) return bean;
      const adapt = (workshop: Workshop, subject: Subject, value: unknown): unknown =>
        adaptNamedBean(workshop, nameFor(subject), value, pointIn(workshop, subject).type);
      const step = assembler.call(adapt, bean);
      step.order = 'deferrable';
      return step.out;
    }
    case 'beans': {
      const beans = assembler.list(answer.names.map((name) => requestBean(assembler, name)));
      const step = assembler.call(({ index }, _, members: unknown[]) => collectBeans(index, answer, members), beans);
      step.order = 'deferrable';
      return step.out;
    }
    case 'text': {
      assembler.location = 'point';
      const step = assembler.call(textReader(assembler, question, answer));
      assembler.location = undefined;
      return mayDetour(step);
    }
    case 'built-in':
      return free(assembler.call((workshop) => workshop.builtIn(answer.which)));
    case 'provider':
    case 'lazy': {
      // It holds nothing of the object that it is injected into, so one serves all of a definition's.
      const { subject } = assembler;
      const create = (workshop: Workshop): object =>
        defer(workshop, subject.name, pointIn(workshop, subject), answer.kind);
      return free(assembler.call((workshop) => workshop.once(create)));
    }
    case 'absent':
      return NOTHING;
    case 'open':
      return mayDetour(
        assembler.call((workshop, subject) => {
          // Mostly this throws the fault that the planner met, with its chain.
          const found = answerNow(workshop.index, pointIn(workshop, subject), subject.name);
          return new Detour(begin(partOf(currentCreation()!, (part) => part.end(inject(part, question, found)))));
        }),
      );
  }
}

/** What fills, evaluates and converts the text of a point. */
export function textReader(
  { host, subject, form }: Assembler,
  question: Question,
  answer: Answer & { kind: 'text' },
): (workshop: Workshop, subject: Subject) => unknown {
  const type = answer.type ?? acceptedType(pointOfSite(host.index, question, subject.sheet)!);
  const conversion = new Conversion(type, answer.label, !form.isSingleton);
  return (workshop, { entry }) => {
    const filled = workshop.placeholders.fill(answer.text);
    return filled === null ? conversion.apply(workshop, null) : evaluate(workshop, entry, filled, conversion);
  };
}

export function requestBean(assembler: Assembler, name: string): Register {
  return assembler.link(assembler.request(new BeanTarget(() => name)), name);
}

export function mayDetour(step: Step): Register {
  step.returns = 'detour';
  return free(step);
}

/** Starts what a request gave. The result is its bean, or a `Pending`. */
export function* begin(outcome: unknown): Work<unknown> {
  return Creation.is(outcome) ? yield outcome : outcome;
}

function free(step: Step): Register {
  step.order = 'free';
  return step.out;
}

function defer(
  { index, lookups, types }: Workshop,
  holder: string,
  point: InjectionPoint,
  kind: 'provider' | 'lazy',
): object {
  const provider: ObjectProvider<unknown> = lookups.providerAt(deferredPoint(index, point), holder);
  return kind === 'provider' ? provider : createStandIn(types, point.type, () => provider.getObject());
}
