import { times } from '../random.js';

/** Enums with every kind of member, in several blocks, built on each other and on other files. */
export function enums(random, { isIsolated }) {
  const initializers = (earlier) => [
    String(random.between(-9, 99)),
    '1.5',
    '0x10 | 0b11',
    `${random.pick(earlier)} + 1`,
    `Mixed.${random.pick(earlier)} << 2`,
    `~Mixed['${random.pick(earlier)}']`,
    '2 ** 3 % 5',
    'LOCAL * 2',
    'Far.Two',
    'Far.Two * FAR',
    `'four'.length`,
    `noted('computed', 40)`,
    `((): number => ${random.pick(earlier)} + 100)()`,
  ];
  const names = times(9, (id) => `M${id}`);
  const members = names.map((name, id) => `${name} = ${id === 0 ? 1 : random.pick(initializers(names.slice(0, id)))}`);
  const cut = random.between(2, 7);
  const exported = random.pick(['', 'export ']);
  const others = [
    `enum Counted { A, B, C = ${random.between(3, 9)}, D, 'with-dash', E = -2, F } say(Counted);`,
    `enum Words { A = 'a', B = \`b\`, C = A + B, D = \`\${A}-\${LOCAL}\`, E = 1 } say(Words);`,
    `enum Odd { A = 1 / 0, B = -1 / 0, C = 0 / 0, D = 1e21, Odd = 3, E = Odd + 1 } say(Odd);`,
    `enum Twice { A = 1, B = 1 } say(Twice);`,
    `enum Empty {} say(Empty);`,
    `enum Helped { A } namespace Helped { export const parse = () => Helped.A; } say(Helped, Helped.parse());`,
    `function local(start: number) { enum Inner { A = start } return Inner; } say(local(1), local(2));`,
    `{ enum Far { Hidden = 3 } say(Far); }`,
    `declare enum Ambient { A = 1 } show('ambient', () => Ambient.A);`,
    // Only the other file says that these are strings, which get no reverse entry, or which number comes next.
    !isIsolated && `enum Borrowed { A = Text.Hello, B = WORD, C = \`\${Text.Hello}!\` } say(Borrowed);`,
    !isIsolated && `enum Following { A = Far.Two, B, C = FAR, D } say(Following);`,
  ];
  return {
    far: `export enum Far { One = 1, Two }
      export enum Text { Hello = 'hello' }
      export const FAR = ${random.between(2, 9)};
      export const WORD = 'word';`,
    barrel: `export * from './far.js';`,
    main: [
      `import { Far, Text, FAR, WORD } from './${random.pick(['far', 'barrel'])}.js';`,
      `const LOCAL = ${random.between(1, 9)};`,
      `${exported}enum Mixed { ${members.slice(0, cut).join(', ')} }`,
      `say(Mixed);`,
      `${exported}enum Mixed { ${members.slice(cut).join(', ')} }`,
      `say(Mixed);`,
      random.some(6, others),
    ],
  };
}
