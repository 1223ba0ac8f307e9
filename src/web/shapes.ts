import { lineageOf, type Member, membersOf, type Type } from 'roastery';

/** A named part of an object that a request can fill. */
export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly optional: boolean;
}

/** Whether values of this type are objects with declared fields. */
export function hasFields(type: Type): boolean {
  if (type.kind === 'intersection') return type.members.every(hasFields);
  return (
    type.kind === 'object' || (type.kind === 'named' && !type.declaration.opaque && type.declaration.kind !== 'enum')
  );
}

export function isClass(type: Type): type is Type & { kind: 'named' } {
  return type.kind === 'named' && type.declaration.kind === 'class';
}

/** The parameters of its constructor, and then its other public fields. */
export function inputFieldsOf(type: Type): Field[] {
  const parameters = constructorFieldsOf(type);
  return [...parameters, ...fieldsOf(type).filter((field) => !parameters.some(({ name }) => name === field.name))];
}

/** Of a union, those of all its members. */
export function fieldNamesOf(type: Type): string[] {
  if (type.kind === 'union') return type.members.flatMap(fieldNamesOf);
  return type.kind === 'variable' ? fieldNamesOf(type.constraint!) : inputFieldsOf(type).map(({ name }) => name);
}

/** The public fields. Those that tell the members of a union apart come first, so that a wrong one fails early. */
function fieldsOf(type: Type): Field[] {
  const fields = declaredMembersOf(type)
    .filter(isInput)
    .map(({ name, type: fieldType, optional, hasInitializer }) => ({
      name,
      type: fieldType,
      optional: optional || hasInitializer,
    }));
  return [...fields.filter(isTag), ...fields.filter((field) => !isTag(field))];
}

/** The parameters of a class's constructor, or of the one that it inherits. */
export function constructorFieldsOf(type: Type): Field[] {
  const owner = isClass(type)
    ? lineageOf(type).find(({ declaration }) => declaration.signatures.length > 0)
    : undefined;
  const members = declaredMembersOf(type);
  return (owner?.declaration.signatures[0]?.parameters ?? []).map(({ name, type: declared, optional }) => {
    // The field of that name has the class's type arguments filled in.
    const field = members.find((member) => member.kind === 'field' && member.name === name);
    return { name, type: owner!.args.length > 0 && field ? field.type : declared, optional };
  });
}

function declaredMembersOf(type: Type): readonly Member[] {
  if (type.kind === 'intersection') return type.members.flatMap(declaredMembersOf);
  if (type.kind === 'object') return type.members;
  return type.kind === 'named' ? membersOf(type) : [];
}

function isInput(member: Member): boolean {
  const isPublic = member.visibility === 'public' && !member.name.startsWith('#') && member.name !== '__proto__';
  return member.kind === 'field' && isPublic && !member.static && member.type.kind !== 'function';
}

function isTag({ type }: Field): boolean {
  return type.kind === 'literal';
}

/** Whether two uses of a type are sure to be the same. Object types written in place go by identity. */
export function isSameUse(a: Type, b: Type): boolean {
  if (a === b || (a.kind === 'object' && b.kind === 'object' && a.members === b.members)) return true;
  if (a.kind !== 'named' || b.kind !== 'named' || a.declaration !== b.declaration) return false;
  return (
    a.args.length === b.args.length &&
    a.args.every(
      (argument, index) => argument.nullable === b.args[index]!.nullable && isSameUse(argument, b.args[index]!),
    )
  );
}
