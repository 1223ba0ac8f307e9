export type Items = readonly (string | null | Items)[];

/** The bounds of an array that does not start at 1 stand before an `=`. */
const TOKEN = /^\[[^=]*=|[{}]|"([^"\\]*(?:\\.[^"\\]*)*)"|[^{},"]+/gs;

export function formatArray(items: Items): string {
  const format = (item: Items[number]): string =>
    typeof item === 'string' ? `"${item.replace(/["\\]/g, '\\$&')}"` : item === null ? 'NULL' : formatArray(item);
  return `{${items.map(format).join()}}`;
}

/** Reads an array as PostgreSQL prints it. */
export function parseArray(text: string): Items {
  const open: Items[number][][] = [[]];
  for (const { 0: token, 1: quoted, index } of text.matchAll(TOKEN)) {
    if (token === '{') open.push([]);
    else if (token === '}') open.at(-2)!.push(open.pop()!);
    else if (quoted !== undefined) open.at(-1)!.push(quoted.replace(/\\(.)/gs, '$1'));
    else if (index > 0) open.at(-1)!.push(token === 'NULL' ? null : token);
  }
  return open[0]![0] as Items;
}
