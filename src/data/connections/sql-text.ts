/** Text, quoted names and comments, which say nothing to the parser. One that is left open runs to the end. */
export const INERT = [
  String.raw`\be'(?:[^'\\]|\\.)*'?`,
  String.raw`'[^']*'?`,
  String.raw`"[^"]*"?`,
  String.raw`--[^\n]*`,
  String.raw`/\*(?:/\*.*?\*/|.)*?(?:\*/|$)`,
  String.raw`(?<!\w)(?<quote>\$(?:[a-z_]\w*)?\$).*?(?:\k<quote>|$)`,
].join('|');

/** What a statement does to the transaction. 'undo' is a rollback to a savepoint. */
export type Control = 'begin' | 'end' | 'undo';

const MAY_CONTROL = /\b(?:begin|transaction|commit|end|rollback|abort)\b/i;
const ANY_INERT = new RegExp(INERT, 'gis');
/** The statements of a function's body are not run by defining it. */
const FUNCTION_BODY = /\bbegin\s+atomic\b(?:.*?;)??\s*end\b/gis;
const CONTROLS: readonly (readonly [Control, RegExp])[] = [
  ['undo', /^\s*rollback\s+(?:(?:work|transaction)\s+)?to\b/i],
  ['begin', /^\s*(?:begin|start\s+transaction|(?:commit|end|rollback|abort)\b.*\band\s+chain)\b/is],
  ['end', /^\s*(?:commit|end|rollback|abort|prepare\s+transaction)\b/i],
];

/** Of all the statements in a text, in their order. */
export function controlsIn(text: string): Control[] {
  if (!MAY_CONTROL.test(text)) return [];
  const statements = text.replace(ANY_INERT, ' ').replace(FUNCTION_BODY, ' ').split(';');
  return statements.flatMap((statement) => CONTROLS.find(([, pattern]) => pattern.test(statement))?.[0] ?? []);
}
