import { amend, type BeanNote, ContainerError, type SourceLocation } from '../../errors/container-error.js';
import { userCodeFailed } from '../../errors/creation.js';
import { describeNeed, pointOfSite } from '../planning/sites.js';
import { type Creation, lineOf } from './creation.js';

const chained = new WeakSet<ContainerError>();

export function markChained(error: ContainerError): ContainerError {
  chained.add(error);
  return error;
}

/** The beans that led to `last`, outermost first, and itself. */
export function chainOf(last: Creation, needs?: string): BeanNote[] {
  const line = lineOf(last);
  return line.flatMap((creation, position) => {
    const { routine, host, name } = creation;
    const next = line[position + 1];
    const goesOnThere = routine.kind === 'prelude' ? next?.routine.kind !== 'prelude' : next?.routine.kind === 'part';
    if (goesOnThere && next?.name === name && next.host === host) return [];
    const note = next
      ? describeNeed(host.index, next.via?.site, next.name, routine.subject.sheet)
      : describeNeed(host.index, last.site, needs, routine.subject.sheet);
    return { bean: name, location: routine.subject.entry.location, note };
  });
}

/** What a creation fails with. The innermost one adds the whole chain; those around it pass the error on unchanged. */
export function failureOf(creation: Creation, error: unknown): ContainerError {
  if (!(error instanceof ContainerError)) {
    const chain = chainOf(creation).map((note, at, all) =>
      at === all.length - 1 ? { ...note, note: undefined } : note,
    );
    return markChained(userCodeFailed(`${creation.activity} of '${creation.name}'`, error, chain));
  }
  const location = error.location ?? locationOf(creation);
  if (chained.has(error)) return location === error.location ? error : markChained(amend(error, { location }));
  const chain = [...chainOf(creation, error.path[0]), ...(error.fault.chain ?? [])];
  return markChained(amend(error, location === error.location ? { chain } : { chain, location }));
}

function locationOf({ step, host, routine }: Creation): SourceLocation | undefined {
  if (step?.location !== 'point') return step?.location;
  return pointOfSite(host.index, step.site, routine.subject.sheet)?.location;
}
