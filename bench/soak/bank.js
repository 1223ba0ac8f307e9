export const POSTINGS_PER_TRANSFER = 3;

export const SCHEMA = `create table posting (id bigserial primary key, transfer int not null);
  create index on posting (transfer)`;

/** A transfer writes in a method that joins, in a branch beside it, and by itself. Some fail while the branch is slow. */
export const BANK = {
  'src/bank.ts': `import { setTimeout as sleep } from 'node:timers/promises';
    import { Configuration, Service } from 'roastery';
    import { Cacheable, CachePut, EnableCaching } from 'roastery/caching';
    import { type CrudRepository, EnableRepositories, Transactional } from 'roastery/data';

    @Configuration() @EnableRepositories() @EnableCaching() export class App {}
    export interface Posting { id?: number; transfer: number }
    export interface Postings extends CrudRepository<Posting, number> {
      existsByTransfer(transfer: number): Promise<boolean>;
    }

    @Service() export class Ledger {
      constructor(private readonly postings: Postings) {}
      @Cacheable('posted') isPosted(transfer: number): Promise<boolean> { return this.postings.existsByTransfer(transfer); }
      @CachePut('posted') @Transactional() async post(transfer: number): Promise<boolean> {
        await this.postings.save({ transfer });
        return true;
      }
    }

    @Service() export class Bank {
      constructor(private readonly postings: Postings, private readonly ledger: Ledger) {}
      @Transactional() async transfer(transfer: number): Promise<void> {
        await this.postings.save({ transfer });
        const declined = transfer % 7 === 0 && Promise.reject(new Error('declined'));
        const slow = sleep(transfer % 5).then(() => this.postings.save({ transfer }));
        await Promise.all([this.ledger.post(transfer), slow, declined]);
      }
      kill(): never { process.exit(3); }
    }`,
};
