import type * as Saxes from 'saxes';
import { malformedPropertyFile } from '../../errors/resources.js';
import { requireLibrary } from '../../model/libraries.js';

const FIX = 'Write it as <properties><entry key="name">value</entry></properties>.';

/** The XML form of java.util.Properties. Its DTD is never read. */
export function parseXmlProperties(text: string, file: string): Map<string, string> {
  const parser = new (requireLibrary<typeof Saxes>('saxes').SaxesParser)();
  const values = new Map<string, string>();
  const open: string[] = [];
  let key: string | undefined;
  const fail = (problem: string): never => {
    throw malformedPropertyFile(problem, FIX, { file, line: parser.line, column: parser.column + 1 });
  };
  const addText = (piece: string): void => {
    if (open.at(-1) === 'entry') values.set(key!, values.get(key!) + piece);
  };
  parser.on('error', ({ message }) => fail(message.replace(/^\d+:\d+: |\.$/g, '')));
  parser.on('opentag', ({ name, attributes }) => {
    open.push(name);
    if (!/^properties(?: comment| entry)?$/.test(open.join(' '))) fail(`<${name}> has no place there`);
    if (name === 'entry') values.set((key = attributes['key'] ?? fail('an <entry> has no key')), '');
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text).close();
  return values;
}
