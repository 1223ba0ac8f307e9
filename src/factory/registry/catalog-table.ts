// A catalog as JSON: for each definition that only the sources went into, its types, its traits and its plan.

import { NONE } from '../../model/basics.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import type { Type } from '../../model/types.js';
import type { Entry, KeptPlan } from './entry.js';
import { isRoleKey, type Offer } from './type-offers.js';

/**
 * The name, the print, the plan (or -1), whether it plays a role, how many keys and names there are; then those, and what the plan has read.
 * Texts are positions in `texts`. The key of a FactoryBean's own type has an `&` before it.
 */
type Row = readonly number[];
const [NAME, PRINT, PLAN, PLAYS_ROLE, KEY_COUNT, NAME_COUNT, FIRST_KEY] = [0, 1, 2, 3, 4, 5, 6];

export interface CatalogTable {
  readonly aliases: string;
  readonly texts: readonly string[];
  readonly plans: readonly object[];
  readonly rows: readonly Row[];
  /** By the trait's key, then by the row. Null where it was never asked. */
  readonly traits: Readonly<Record<string, readonly unknown[]>>;
}

const DEFAULTS = createDefinition({});
const FROM_SOURCES: readonly BeanDefinition['origin'][] = ['scan', 'class', 'method'];
const PRINTED = [
  'abstract',
  'scope',
  'lazyInit',
  'alwaysEager',
  'primary',
  'autowire',
  'autowireCandidate',
  'dependsOn',
  'factoryBeanName',
  'factoryMethodName',
  'initMethod',
  'initMethodOptional',
  'destroyMethod',
  'destroyMethodOptional',
  'exactArguments',
  'methodOverrides',
  'proxyFor',
  'infrastructure',
  'dependencyCheck',
  'toleratesUnmetMembers',
] as const;

/** Empty for a definition with values of its own, which may be objects or secrets, and must not be written anywhere. */
export function printOf(written: Partial<BeanDefinition>): string {
  const { beanClass = '', constructorArgs, properties, qualifiers, attributes, origin, annotations = NONE } = written;
  const hasValues = constructorArgs?.length || properties?.size || qualifiers?.length || attributes?.size;
  const hasCode = written.supplier ?? written.factory ?? written.provides ?? written.declaredType ?? written.parentName;
  if (hasValues || hasCode !== undefined || typeof beanClass !== 'string' || !FROM_SOURCES.includes(origin)) return '';
  const print = origin === 'scan' ? beanClass : `${beanClass} ${origin}`;
  // Most scanned classes have nothing but these two.
  if (written.properties === undefined && Object.keys(written).length === 2) return print;
  // A decorator of the sources is known by its place. One that a post-processor has made up holds its own values.
  if (annotations.some((annotation) => Object.hasOwn(annotation, 'args'))) return '';
  const places = annotations.map(({ location: { file, line, column } }) => ` ${file}:${line}:${column}`).join('');
  const isSet = (field: (typeof PRINTED)[number]): boolean =>
    (written[field] ?? DEFAULTS[field]) !== DEFAULTS[field] &&
    !(Array.isArray(written[field]) && written[field].length === 0);
  return PRINTED.reduce(
    (text, field, at) => (isSet(field) ? `${text} ${at}${JSON.stringify(written[field])}` : text),
    print + places,
  );
}

/** An offer whose bean is linked only if its type arguments matter. */
class RecalledOffer implements Offer {
  readonly name: string;
  readonly key: string;
  readonly rank: number;

  constructor(
    private readonly entry: Entry,
    private readonly position: number,
    text: string,
  ) {
    const isFactory = text.startsWith('&');
    this.name = isFactory ? `&${entry.name}` : entry.name;
    this.key = isFactory ? text.slice(1) : text;
    this.rank = entry.slot;
  }

  get type(): Type {
    return this.entry.recipe.offers(this.rank)[this.position]!.type;
  }
}

/** What an earlier start has left. */
export class RecalledTable {
  /** Definitions mostly come in the order that they had, which spares a look-up by name. */
  #next = 0;
  #rowsByName: Map<string, number> | undefined;

  constructor(readonly table: CatalogTable) {}

  /** The row of an entry whose definition is as it was then, or -1. */
  rowOf({ name, print }: Entry): number {
    const { rows, texts } = this.table;
    const isNext = this.#next < rows.length && texts[rows[this.#next]![NAME]!] === name;
    const row = isNext
      ? this.#next
      : (this.#rowsByName ??= new Map(rows.map((it, at) => [texts[it[NAME]!]!, at]))).get(name);
    if (row === undefined || texts[rows[row]![PRINT]!] !== print) return -1;
    this.#next = row + 1;
    return row;
  }

  offersOf(entry: Entry): Offer[] {
    return keysIn(this.table, entry.row).map((key, position) => new RecalledOffer(entry, position, key));
  }

  playsRole({ row }: Entry): boolean {
    return this.table.rows[row]![PLAYS_ROLE] === 1;
  }

  planOf({ row }: Entry): KeptPlan | undefined {
    const { table } = this;
    return table.rows[row]![PLAN] === -1 ? undefined : new RecalledPlan(table, table.rows[row]!);
  }

  /** The names and keys of the rows that none of these entries has. Undefined if theirs are in another order. */
  missingAmong(entries: readonly Entry[]): string[] | undefined {
    const { rows, texts } = this.table;
    const missing: number[] = [];
    let next = 0;
    for (let at = 0; at <= entries.length; at++) {
      const row = at < entries.length ? entries[at]!.row : rows.length;
      if (row === -1) continue;
      if (row < next) return undefined;
      while (next < row) missing.push(next++);
      next++;
    }
    return missing.flatMap((row) => [
      texts[rows[row]![NAME]!]!,
      ...keysIn(this.table, row).map((key) => key.replace(/^&/, '')),
    ]);
  }
}

class RecalledPlan implements KeptPlan {
  #reads: readonly string[] | undefined;

  constructor(
    private readonly table: CatalogTable,
    private readonly row: Row,
  ) {}

  get plan(): object {
    return this.table.plans[this.row[PLAN]!]!;
  }

  get names(): readonly string[] {
    const start = FIRST_KEY + this.row[KEY_COUNT]!;
    return textsAt(this.table, this.row, start, start + this.row[NAME_COUNT]!);
  }

  get reads(): readonly string[] {
    const { row } = this;
    return (this.#reads ??= textsAt(this.table, row, FIRST_KEY + row[KEY_COUNT]! + row[NAME_COUNT]!, row.length));
  }

  get isData(): true {
    return true;
  }

  get isCommon(): true {
    return true;
  }
}

function keysIn(table: CatalogTable, row: number): string[] {
  return textsAt(table, table.rows[row]!, FIRST_KEY, FIRST_KEY + table.rows[row]![KEY_COUNT]!);
}

function textsAt({ texts }: CatalogTable, row: Row, start: number, end: number): string[] {
  const found = Array<string>(end - start);
  for (let at = start; at < end; at++) found[at - start] = texts[row[at]!]!;
  return found;
}

interface Contents {
  readonly aliases: string;
  readonly entries: readonly Entry[];
  readonly traits: Iterable<string>;
  traitOf(entry: Entry, key: string): unknown;
  planOf(entry: Entry): KeptPlan | undefined;
}

export function tableOf({ aliases, entries, traits, traitOf, planOf }: Contents): CatalogTable {
  const [texts, plans] = [new Map<string, number>(), new Map<string, number>()];
  const known = new Map<object, number>();
  const positionOf = (plan: object): number =>
    known.get(plan) ?? known.set(plan, positionIn(plans, JSON.stringify(plan))).get(plan)!;
  const rows = entries.map((entry): Row => {
    const keys = entry.offers.map(({ name, key }) => (name.startsWith('&') ? `&${key}` : key));
    const { plan, names = NONE, reads = NONE } = planOf(entry) ?? {};
    const playsRole = entry.offers.some(({ key }) => isRoleKey(key));
    const row = [positionIn(texts, entry.name), positionIn(texts, entry.print!), plan ? positionOf(plan) : -1];
    row.push(Number(playsRole), keys.length, names.length);
    for (const list of [keys, names, reads]) for (const text of list) row.push(positionIn(texts, text));
    return row;
  });
  const columns = [...traits].map((key) => [key, entries.map((entry) => traitOf(entry, key) ?? null)]);
  return {
    aliases,
    texts: [...texts.keys()],
    plans: JSON.parse(`[${[...plans.keys()]}]`),
    rows,
    traits: Object.fromEntries(columns),
  };
}

function positionIn(positions: Map<string, number>, text: string): number {
  return positions.get(text) ?? positions.set(text, positions.size).size - 1;
}
