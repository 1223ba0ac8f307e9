import {
  ContainerError,
  type Declaration,
  type Member,
  membersOf,
  type NamedType,
  type TypeIndex,
  viewAs,
} from 'roastery';
import type { Database } from '../database.js';
import { notAnAsyncMethod, queryMissing } from '../errors.js';
import { planDeclaredDelete, planDelete } from './delete.js';
import { planDerivedQuery } from './derived-query.js';
import { type Entity, entityOf } from './entity.js';
import type { MethodPlan } from './results.js';
import { rowClassOf } from './rows.js';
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
  const methods = membersOf(declaration.type);
  const plans: { name: string; plan: MethodPlan }[] = [];
  const faults: ContainerError[] = [];
  const attempt = <T>(step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      return void faults.push(error);
    }
  };
  const entity = crud && attempt(() => entityOf(crud.args[0], declaration));
  // CrudRepository does not declare it, since that would break every class which stands in for a repository.
  if (crud && entity) attempt(() => plans.push({ name: 'delete', plan: planDelete(deleteByIdOf(crud), entity) }));
  // If the entity is at fault, only the methods with SQL of their own can be judged.
  for (const method of crud && !entity ? methods.filter(queryOf) : methods)
    attempt(() => plans.push({ name: method.name, plan: planMethod(method, entity) }));
  const create = async (database: Database): Promise<object> => {
    await types.prepare(methods.flatMap(({ type }) => rowClassOf(type) ?? []));
    return Object.fromEntries(plans.map(({ name, plan }) => [name, plan(database, types)]));
  };
  return { faults, create };
}

function deleteByIdOf(crud: NamedType): Member {
  return membersOf(crud).find(({ name }) => name === 'deleteById')!;
}

/** CrudRepository's own methods, but for `save`, need no code: their names say what they ask. */
function planMethod(method: Member, entity: Entity | undefined): MethodPlan {
  if (method.kind !== 'method' || method.signatures.length !== 1 || method.type.kind !== 'promise')
    throw notAnAsyncMethod(method);
  const text = queryOf(method);
  if (text) return planWrittenQuery(method, text, entity);
  if (entity === undefined || text === '') throw queryMissing(method);
  if (method.name === 'delete') return planDeclaredDelete(method, entity);
  return method.name === 'save' ? planSave(entity) : planDerivedQuery(method, entity);
}

function queryOf({ tags, signatures }: Member): string | undefined {
  return (tags['query'] ?? signatures[0]?.tags['query'])?.[0]?.trim();
}
