/** The type of a column or a parameter. A domain counts as the type that it is built on. */
export interface ColumnType {
  readonly oid: number;
  /** As pg_type has it: 'int8', 'timestamptz'. */
  readonly name: string;
  /** Its length, precision or scale, as PostgreSQL packs them. -1 if it has none, or that is not known. */
  readonly modifier: number;
  /** Of an array. */
  readonly element?: ColumnType | undefined;
}

export type Family = 'integer' | 'float' | 'decimal' | 'boolean' | 'time' | 'json' | 'bytes' | 'other';

const FAMILIES = new Map<string, Family>([
  ['int2', 'integer'],
  ['int4', 'integer'],
  ['int8', 'integer'],
  ['oid', 'integer'],
  ['float4', 'float'],
  ['float8', 'float'],
  ['numeric', 'decimal'],
  ['bool', 'boolean'],
  ['date', 'time'],
  ['timestamp', 'time'],
  ['timestamptz', 'time'],
  ['json', 'json'],
  ['jsonb', 'json'],
  ['bytea', 'bytes'],
]);

export function familyOf({ name }: ColumnType): Family {
  return FAMILIES.get(name) ?? 'other';
}

/** What stands between the items of an array of this type. */
export function delimiterOf({ name }: ColumnType): ',' | ';' {
  return name === 'box' ? ';' : ',';
}
