export type { CrudRepository } from './repositories/crud-repository.js';
export { Database, type TransactionOptions } from './database.js';
export { EnableRepositories, Transactional } from './decorators.js';
