import type { Member, Type } from 'roastery';
import { Argument } from '../connections/session.js';
import { INERT } from '../connections/sql-text.js';
import type { Row } from '../database.js';
import { unboundQueryValue, unknownQueryParameter } from '../errors.js';
import { fieldsOf } from '../values/declared-types.js';
import { isList } from '../values/encode.js';
import type { Entity } from './entity.js';
import { type MethodPlan, planStatement } from './results.js';

type Binding = (args: readonly unknown[]) => Argument;

const PATH = String.raw`[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*`;
const PARAMETER = String.raw`(?:(?<![\w:\])]):${PATH}|#\{\s*${PATH}\s*\})`;
const PIECE = new RegExp(
  [
    INERT,
    String.raw`\b(?<not>not\s+)?in\s*\(\s*(?<list>${PARAMETER})\s*\)`,
    `(?<single>${PARAMETER})`,
    String.raw`(?<unbound>[$#]\{|(?<!\w)\$\d+)`,
  ].join('|'),
  'gisu',
);

/** A method with the doc tag `@query`. */
export function planWrittenQuery(method: Member, text: string, entity: Entity | undefined): MethodPlan {
  const { texts, bindings } = splitAtParameters(method, text);
  const template = Object.assign(texts, { raw: texts });
  return planStatement(method, entity, /\breturning\b/i.test(text), ({ sql }, args) =>
    sql(template, ...bindings.map((argumentIn) => sql.val(argumentIn(args)))),
  );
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
  const place = `The parameter '${path.join('.')}' of '${method.name}'`;
  return (args) => {
    const argument = parameter!.rest ? args.slice(index) : args[index];
    const value = steps.reduce((holder, step) => (holder as Row | undefined)?.[step], argument);
    // SQL that takes a string as JSON or as a time has been given the text for that.
    return new Argument(value, typeof value === 'string' ? undefined : type, place);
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

function asList(argument: Argument): Argument {
  const { value, type, place } = argument;
  return isList(value) ? argument : new Argument([value], type && { kind: 'array', element: type }, place);
}
