import type { Decorator } from 'roastery';
import type { TransactionOptions } from './database.js';

const ignore: Decorator = () => {};

/**
 * Makes a bean, named as a component would be, of each interface that extends CrudRepository or has the doc tag
 * "mapper". The folder is relative to the file; by default, the file's own.
 * @imports ./registrar.js#RepositoriesRegistrar
 * @decorates class
 * @checkedBy ./checker.js#DataChecker
 */
export function EnableRepositories(_folder?: string): Decorator {
  return ignore;
}

/**
 * Runs an async method, or all of a class's, in a transaction that commits if it resolves and else rolls back.
 * @inherited
 * @decorates class, method
 * @enabledBy ./decorators.js#EnableRepositories
 * @checkedBy ./checker.js#DataChecker
 */
export function Transactional(_options?: TransactionOptions): Decorator {
  return ignore;
}
