export type Items = readonly (string | null | Items)[];

/** The bounds of an array that does not start at 1 stand before an `=`. */
const tokenBefore = (delimiter: string): RegExp =>
  new RegExp(String.raw`^\[[^=]*=|[{}]|"([^"\\]*(?:\\.[^"\\]*)*)"|[^{}${delimiter}"]+`, 'gs');
const TOKENS = { ',': tokenBefore(','), ';': tokenBefore(';') };

type Delimiter = keyof typeof TOKENS;

export function formatArray(items: Items, delimiter: Delimiter = ','): string {
  const format = (item: Items[number]): string =>
    typeof item === 'string'
      ? `"${item.replace(/["\\]/g, '\\$&')}"`
      : item === null
        ? 'NULL'
        : formatArray(item, delimiter);
  return `{${items.map(format).join(delimiter)}}`;
}

/** Reads an array as PostgreSQL prints it. */
export function parseArray(text: string, delimiter: Delimiter = ','): Items {
  const open: Items[number][][] = [[]];
  for (const { 0: token, 1: quoted, index } of text.matchAll(TOKENS[delimiter])) {
    if (token === '{') open.push([]);
    else if (token === '}') open.at(-2)!.push(open.pop()!);
    else if (quoted !== undefined) open.at(-1)!.push(quoted.replace(/\\(.)/gs, '$1'));
    else if (index > 0) open.at(-1)!.push(token === 'NULL' ? null : token);
  }
  return open[0]![0] as Items;
}
