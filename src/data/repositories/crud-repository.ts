/** Extend this, and `@EnableRepositories` supplies the bean. Further methods are derived from their names. */
export interface CrudRepository<T, Id> {
  /** Updates the row with the entity's `id`, or inserts one, and returns the entity as it was stored. */
  save(entity: T): Promise<T>;
  findById(id: Id): Promise<T | undefined>;
  /** In the order of their ids. */
  findAll(): Promise<T[]>;
  deleteById(id: Id): Promise<void>;
  count(): Promise<number>;
}
