import { ContainerError, type Declaration, type Member, membersOf, type TypeIndex, viewAs } from 'roastery';
import type { Database } from './database.js';
import { planDerivedQuery } from './derived-query.js';
import { type Entity, entityOf } from './entity.js';
import { notAnAsyncMethod, queryMissing } from './errors.js';
import { rowClassOf } from './mapping.js';
import type { MethodPlan } from './results.js';
import { planSave } from './save.js';
import { planWrittenQuery } from './written-query.js';

/** An interface with type parameters of its own is a base for others. */
export function isRepository(declaration: Declaration, crudRepository: Declaration): boolean {
  if (declaration.typeParameters.length > 0) return false;
  return declaration.tags['mapper'] !== undefined || viewAs(declaration.type, crudRepository) !== undefined;
}

export interface RepositoryPlan {
  /** One for each method that is wrong. With any, the bean must not be made. */
  readonly faults: readonly ContainerError[];
  create(database: Database): Promise<object>;
}

/** Checks every method of a repository's interface. */
export function planRepository(
  declaration: Declaration,
  crudRepository: Declaration,
  types: TypeIndex,
): RepositoryPlan {
  const crud = viewAs(declaration.type, crudRepository);
  const entity = crud && entityOf(crud.args[0], declaration);
  const methods = membersOf(declaration.type);
  const plans: { name: string; plan: MethodPlan }[] = [];
  const faults: ContainerError[] = [];
  for (const method of methods) {
    try {
      plans.push({ name: method.name, plan: planMethod(method, entity) });
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      faults.push(error);
    }
  }
  const create = async (database: Database): Promise<object> => {
    await types.prepare(methods.flatMap(({ type }) => rowClassOf(type) ?? []));
    return Object.fromEntries(plans.map(({ name, plan }) => [name, plan(database, types)]));
  };
  return { faults, create };
}

/** CrudRepository's own methods, but for `save`, need no code: their names say what they ask. */
function planMethod(method: Member, entity: Entity | undefined): MethodPlan {
  if (method.kind !== 'method' || method.signatures.length !== 1 || method.type.kind !== 'promise')
    throw notAnAsyncMethod(method);
  const text = (method.tags['query'] ?? method.signatures[0]!.tags['query'])?.[0]?.trim();
  if (text) return planWrittenQuery(method, text);
  if (entity === undefined || text === '') throw queryMissing(method);
  return method.name === 'save' ? planSave(entity) : planDerivedQuery(method, entity);
}
