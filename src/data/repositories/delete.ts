import type { Member } from 'roastery';
import { Argument } from '../connections/session.js';
import type { Row } from '../database.js';
import { deleteTakesEntity, notAnEntity } from '../errors.js';
import { fieldsOf } from '../values/declared-types.js';
import { type Entity, KEY, nameOf } from './entity.js';
import { type MethodPlan, planStatement, returnsRows } from './results.js';

export function planDeclaredDelete(method: Member, entity: Entity): MethodPlan {
  const { parameters } = method.signatures[0]!;
  if (parameters.length !== 1 || !fieldsOf(parameters[0]!.type).some(({ name }) => name === KEY))
    throw deleteTakesEntity(method, nameOf(entity.type)!);
  return planDelete(method, entity);
}

/** As in Spring Data, an entity that has no key yet, or whose row is gone, deletes nothing. `method` says what it returns. */
export function planDelete(method: Member, entity: Entity): MethodPlan {
  const name = nameOf(entity.type)!;
  const { type } = entity.fields.find((field) => field.name === KEY)!;
  const isRead = returnsRows(method);
  return planStatement(method, entity, isRead, ({ sql }, [given]) => {
    if (typeof given !== 'object' || given === null) throw notAnEntity('delete', name);
    const key = new Argument((given as Row)[KEY], type, `The field '${KEY}' of ${name}`);
    return sql`delete from ${sql.id(entity.table)} where ${sql.id(KEY)} = ${key} ${sql.raw(isRead ? 'returning *' : '')}`;
  });
}
