import { type Annotation, annotationsOf, type Declaration, type Member, type ProceedingJoinPoint } from 'roastery';
import type { Database, TransactionOptions } from './database.js';
import { transactionNotAsync } from './errors.js';

/** The around advice of `@Transactional` methods. */
export class TransactionAspect {
  constructor(
    private readonly database: Database,
    private readonly decorator: Declaration,
  ) {}

  invoke({ member, proceed }: ProceedingJoinPoint): Promise<unknown> {
    refuseUnlessAsync(member);
    // Spring's order: the method and those that it overrides, then its class and those above.
    const annotation = [...annotationsOf(member), ...annotationsOf(member.owner)].find(
      ({ declaration }) => declaration?.id === this.decorator.id,
    );
    return this.database.transaction(() => proceed(), optionsOf(annotation));
  }
}

export function refuseUnlessAsync(method: Member): void {
  if (method.type.kind !== 'promise' && method.type.kind !== 'unknown') throw transactionNotAsync(method);
}

export function optionsOf(transactional: Annotation | undefined): TransactionOptions {
  return transactional?.args[0] ?? {};
}
