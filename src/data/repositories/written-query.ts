import type { Member, Type } from 'roastery';
import type { Row } from './database.js';
import { unboundQueryValue, unknownQueryParameter } from './errors.js';
import { fieldsOf, toColumn } from './mapping.js';
import { type MethodPlan, resultReader } from './results.js';

type Binding = (args: readonly unknown[]) => unknown;

const PATH = String.raw`[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*`;
const PARAMETER = String.raw`(?:(?<![\w:\])]):${PATH}|#\{\s*${PATH}\s*\})`;
/** Text, quoted names and comments, in which a colon is only a colon. One that is left open runs to the end. */
const INERT = [
  String.raw`\be'(?:[^'\\]|\\.)*'?`,
  String.raw`'[^']*'?`,
  String.raw`"[^"]*"?`,
  String.raw`--[^\n]*`,
  String.raw`/\*.*?(?:\*/|$)`,
  String.raw`(?<!\w)(?<quote>\$(?:[a-z_]\w*)?\$).*?(?:\k<quote>|$)`,
];
const PIECE = new RegExp(
  [
    ...INERT,
    String.raw`\b(?<not>not\s+)?in\s*\(\s*(?<list>${PARAMETER})\s*\)`,
    `(?<single>${PARAMETER})`,
    String.raw`(?<unbound>[$#]\{|(?<!\w)\$\d+)`,
  ].join('|'),
  'gisu',
);

/** A method with the doc tag `@query`. */
export function planWrittenQuery(method: Member, text: string): MethodPlan {
  const { texts, bindings } = splitAtParameters(method, text);
  return (database, types) => {
    const read = resultReader(method, types);
    const { sql } = database;
    const template = Object.assign(texts, { raw: texts });
    return async (...args) =>
      read(await database.execute(sql(template, ...bindings.map((valueIn) => sql.val(valueIn(args) ?? null)))));
  };
}

function splitAtParameters(method: Member, text: string): { texts: string[]; bindings: Binding[] } {
  const texts = [];
  const bindings = [];
  let pending = '';
  let position = 0;
  for (const { 0: piece, index, groups } of text.matchAll(PIECE)) {
    const { not, list, single, unbound } = groups!;
    if (unbound !== undefined) throw unboundQueryValue(method, unbound);
    const parameter = list ?? single;
    if (parameter === undefined) continue;
    const binding = bindingOf(method, parameter.replace(/[:#{}\s]/g, '').split('.'));
    // `in (:ids)` becomes a comparison with one array, which may be empty and of any length.
    const opening = list === undefined ? '' : not === undefined ? '= any(' : '<> all(';
    texts.push(pending + text.slice(position, index) + opening);
    bindings.push(list === undefined ? binding : (args: readonly unknown[]) => asList(binding(args)));
    pending = list === undefined ? '' : ')';
    position = index + piece.length;
  }
  return { texts: [...texts, pending + text.slice(position)], bindings };
}

/** As in MyBatis, the fields of a sole parameter can be named without it. */
function bindingOf(method: Member, path: string[]): Binding {
  const { parameters } = method.signatures[0]!;
  const named = parameters.findIndex(({ name }) => name === path[0]);
  const index = Math.max(named, 0);
  const parameter = parameters[index];
  const isField = parameters.length === 1 && fieldsOf(parameter!.type).some(({ name }) => name === path[0]);
  if (named < 0 && !isField)
    throw unknownQueryParameter(
      method,
      path[0]!,
      parameters.map(({ name }) => name),
    );

  const steps = named < 0 ? path : path.slice(1);
  const type = steps.reduce((holder, step) => fieldTypeOf(holder, step, method), parameter!.type);
  return (args) => {
    const argument = parameter!.rest ? args.slice(index) : args[index];
    return toColumn(
      steps.reduce((value, step) => (value as Row | undefined)?.[step], argument),
      type,
    );
  };
}

function fieldTypeOf(holder: Type, name: string, method: Member): Type {
  const fields = fieldsOf(holder);
  const field = fields.find((candidate) => candidate.name === name);
  if (field === undefined)
    throw unknownQueryParameter(
      method,
      name,
      fields.map((candidate) => candidate.name),
    );
  return field.type;
}

function asList(value: unknown): unknown[] {
  return Array.isArray(value) || value instanceof Set ? [...value] : [value];
}
