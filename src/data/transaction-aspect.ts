import { annotationsOf, type Declaration, type ProceedingJoinPoint } from 'roastery';
import type { Database, TransactionOptions } from './database.js';
import { transactionNotAsync } from './errors.js';

/** The around advice of `@Transactional` methods. */
export class TransactionAspect {
  constructor(
    private readonly database: Database,
    private readonly decorator: Declaration,
  ) {}

  invoke({ member, proceed }: ProceedingJoinPoint): Promise<unknown> {
    if (member.type.kind !== 'promise' && member.type.kind !== 'unknown') throw transactionNotAsync(member);
    // Spring's order: the method and those that it overrides, then its class and those above.
    const annotation = [...annotationsOf(member), ...annotationsOf(member.owner)].find(
      ({ declaration }) => declaration?.id === this.decorator.id,
    );
    return this.database.transaction(() => proceed(), annotation?.args[0] as TransactionOptions | undefined);
  }
}
