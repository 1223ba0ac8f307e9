// The reports of `check` and `inspect`, for people.

import type { SourceLocation } from '../errors/container-error.js';
import { formatLocation } from '../errors/format.js';
import type { Injection } from './injections.js';
import type { BeanDetails, BeanSummary } from './inspection.js';
import { paint, printable, printableLines, table } from './terminal.js';
import type { FaultReport, Verdict } from './verdict.js';
import { counted } from './wording.js';

const REASONS: Record<Injection['reason'], string> = {
  only: 'the only candidate',
  qualifier: 'has the qualifier',
  primary: 'is primary',
  name: 'has the name',
  all: 'one of all that fit',
  ref: 'named by the definition',
  expression: 'named in an expression',
  'depends-on': 'must be made first',
};

export function formatVerdict({ beans, faults, possibleFaults, undecided }: Verdict): string {
  const totals = [
    faults.length === 0 ? 'no faults' : counted(faults.length, 'fault'),
    ...(possibleFaults.length > 0 ? [counted(possibleFaults.length, 'possible fault')] : []),
    ...(undecided.length > 0 ? [`${undecided.length} undecided`] : []),
  ];
  return paragraphs([
    ...faults.map((fault) => faultLines(fault, 'red')),
    section(
      'Undecided, because none of the application was run',
      table(undecided.map(({ what, location }) => [place(location), what])),
    ),
    section(
      'Possible faults, unless code that was not run prevents them',
      possibleFaults.flatMap((fault) => faultLines(fault, 'yellow')),
    ),
    [paint(faults.length === 0 ? 'green' : 'red', `Checked ${counted(beans, 'bean')}: ${totals.join(', ')}.`)],
  ]);
}

export function formatBeans(beans: readonly BeanSummary[]): string {
  const rows = beans.map((bean) => [bean.name, bean.type, traitsOf(bean), place(bean.location)]);
  const [heading, ...lines] = table([['Bean', 'Type', 'Scope', 'Defined'], ...rows]);
  return paragraphs([[paint('bold', heading!), ...lines], [counted(beans.length, 'bean')]]);
}

export function formatBean(bean: BeanDetails): string {
  const facts = [
    ['Type', bean.type],
    ['Defined', place(bean.location)],
    ['Replaces', bean.replaces.map((location) => (location ? place(location) : 'a definition in code')).join(', ')],
    ['Scope', traitsOf(bean)],
    ['Aliases', bean.aliases.join(', ')],
    ['Made by', bean.madeBy],
  ];
  const users = bean.usedBy.map(({ bean: user, point, location }) => [user, place(location), point]);
  return paragraphs([
    section(printable(bean.name), table(facts.filter(([, fact]) => fact !== ''))),
    section('Injected', table(bean.injections.flatMap(injectionRows))),
    section('Values', table(bean.values.map(({ point, value }) => [point, value]))),
    section('Used by', users.length === 0 ? ['no other bean'] : table(users)),
    ...bean.faults.map((fault) => faultLines(fault, 'red')),
  ]);
}

function injectionRows({ point, bean, reason, deferred, passedOver }: Injection): string[][] {
  const why = deferred ? `${REASONS[reason]}; fetched at first use` : REASONS[reason];
  return [[point, bean, why], ...passedOver.map((rival) => ['', `not ${rival.bean}`, rival.note ?? ''])];
}

function faultLines({ code, message }: FaultReport, colour: 'red' | 'yellow'): string[] {
  const [first = '', ...rest] = printableLines(message);
  return [paint(colour, code) + first.slice(code.length), ...rest];
}

function traitsOf({ scope, lazy, primary }: BeanSummary): string {
  return [scope, lazy && 'lazy', primary && 'primary'].filter(Boolean).join(', ');
}

function place(location: SourceLocation | undefined): string {
  return location === undefined ? '' : formatLocation(location);
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [paint('bold', heading), ...lines.map((line) => `  ${line}`)];
}

function paragraphs(blocks: readonly (readonly string[])[]): string {
  const filled = blocks.filter((lines) => lines.length > 0);
  return filled.map((lines) => lines.join('\n')).join('\n\n');
}
