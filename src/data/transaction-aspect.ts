import type { Declaration, ProceedingJoinPoint } from 'roastery';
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
    const annotation = [...member.annotations, ...member.owner.annotations].find(
      ({ declaration }) => declaration?.id === this.decorator.id,
    );
    return this.database.transaction(() => proceed(), annotation?.args[0] as TransactionOptions | undefined);
  }
}
