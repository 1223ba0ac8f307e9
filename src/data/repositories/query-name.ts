import type { Member } from 'roastery';
import { notAQueryName, unknownQueryField } from '../errors.js';
import type { Field } from '../values/declared-types.js';
import { type Operator, OPERATORS } from './operators.js';

export interface Criterion {
  readonly field: Field;
  readonly operator: Operator;
  readonly ignoreCase: boolean;
}

/** What a name such as `findTop3ByOriginAndPriceLessThanOrderByPriceDesc` says. */
export interface QueryName {
  readonly action: 'find' | 'count' | 'exists' | 'delete';
  readonly limit: number | undefined;
  /** A row matches if all the criteria of any one list hold. */
  readonly alternatives: readonly (readonly Criterion[])[];
  readonly order: readonly { readonly field: Field; readonly descending: boolean }[];
}

const ACTIONS: Record<string, QueryName['action']> = {
  find: 'find',
  get: 'find',
  read: 'find',
  query: 'find',
  search: 'find',
  count: 'count',
  exists: 'exists',
  delete: 'delete',
  remove: 'delete',
};
const SUBJECT = new RegExp(
  `^(${Object.keys(ACTIONS).join('|')})(?:(?:Distinct)?(First|Top)(\\d{0,9})(?=\\p{Lu}|$))?(?=\\p{Lu}|$)`,
  'u',
);
const BY = /By(?=\p{Lu}|$)/u;
const END_OF_CRITERION = /(Ignor(?:e|ing)Case)?(?:(And|OrderBy|Or)(?![\p{Ll}])|$)/uy;
const END_OF_ORDER = /(?:Asc|(Desc))(?:And(?=\p{Lu}))?(?!\p{Ll})|And(?=\p{Lu})|$/uy;

/** The entity's fields guide the reading, so one may be called `orderId`, `checkIn` or `termsAndConditions`. */
export function parseQueryName(method: Member, fields: readonly Field[]): QueryName {
  const subject = SUBJECT.exec(method.name);
  if (subject === null) throw notAQueryName(method);
  const [head, verb, first, count] = subject;
  const action = ACTIONS[verb!]!;
  const limit = first === undefined ? undefined : Number(count || 1);
  const rest = method.name.slice(head.length);
  const by = rest.search(BY);
  // Without criteria every row is meant, which a name has to say clearly.
  if ((by < 0 && rest !== '' && rest !== 'All') || (limit !== undefined && action !== 'find'))
    throw notAQueryName(method);
  if (by < 0 && rest === '' && action !== 'count' && limit === undefined) throw notAQueryName(method);
  if (by < 0) return { action, limit, alternatives: [], order: [] };

  const reader = new NameReader(method, fields, head.length + by + 'By'.length);
  const onlyOrders = rest.slice(0, by) === 'AllOrder' || reader.skip('OrderBy');
  const { alternatives, isOrdered } = onlyOrders ? { alternatives: [], isOrdered: true } : reader.criteria();
  if (isOrdered && action !== 'find') throw notAQueryName(method);
  return { action, limit, alternatives, order: isOrdered ? reader.order() : [] };
}

class NameReader {
  readonly #longestFirst: readonly Field[];
  #position: number;

  constructor(
    private readonly method: Member,
    private readonly fields: readonly Field[],
    start: number,
  ) {
    this.#longestFirst = fields.toSorted((a, b) => b.name.length - a.name.length);
    this.#position = start;
  }

  skip(word: string): boolean {
    const isNext = this.method.name.startsWith(word, this.#position);
    if (isNext) this.#position += word.length;
    return isNext;
  }

  criteria(): { alternatives: Criterion[][]; isOrdered: boolean } {
    const alternatives: Criterion[][] = [[]];
    for (;;) {
      const { field, word, ending } = this.#field(OPERATORS.keys(), END_OF_CRITERION);
      const [, ignoreCase, joiner] = ending;
      alternatives.at(-1)!.push({ field, operator: OPERATORS.get(word)!, ignoreCase: ignoreCase !== undefined });
      if (joiner === 'Or') alternatives.push([]);
      else if (joiner !== 'And') return { alternatives, isOrdered: joiner === 'OrderBy' };
    }
  }

  order(): QueryName['order'] {
    const order = [];
    do {
      const { field, ending } = this.#field([''], END_OF_ORDER);
      order.push({ field, descending: ending[1] !== undefined });
    } while (this.#position < this.method.name.length);
    return order;
  }

  /** Reads the longest field that is followed by one of the words and then by `end`. */
  #field(words: Iterable<string>, end: RegExp): { field: Field; word: string; ending: RegExpExecArray } {
    const { name } = this.method;
    const choices = [...words];
    for (const field of this.#longestFirst) {
      if (!name.startsWith(field.name.charAt(0).toUpperCase() + field.name.slice(1), this.#position)) continue;
      const afterField = this.#position + field.name.length;
      for (const word of choices.filter((choice) => name.startsWith(choice, afterField))) {
        end.lastIndex = afterField + word.length;
        const ending = end.exec(name);
        if (ending === null) continue;
        this.#position = end.lastIndex;
        return { field, word, ending };
      }
    }
    throw unknownQueryField(
      this.method,
      name.slice(this.#position),
      this.fields.map((field) => field.name),
    );
  }
}
