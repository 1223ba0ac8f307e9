/** Const enums, which tsc replaces by their values unless each file must compile alone. */
export function constEnums(random, { isIsolated }) {
  const uses = [
    `const enum Local { A = -1, B, C = 'c' } say('local', Local.A, Local['B'], Local.C, Local.A.toString(), 2 - Local.A);`,
    `function inner() { const enum Inner { A = 4 } return Inner.A ** 2; } say('inner', inner());`,
    `const enum Split { A } const enum Split { B = A + 5 } say('split', Split.A, Split.B);`,
    `namespace Space { export const enum In { A = 6 } } say('in a namespace', Space.In.A);`,
    `import { Flag } from './flags.js'; say('imported', Flag.Read, Flag.Both, Flag['Name']);`,
    `import { Renamed } from './barrel.js'; say('through a barrel', Renamed.Write);`,
    `import * as flags from './flags.js'; say('of a module', flags.Flag.Write, flags.Group.Inner.Deep);`,
    `import { Flag as Base } from './flags.js'; enum Built { A = Base.Both } say('built on', Built);`,
    `import Only from './only.js'; say('default', Only.One);`,
    `import * as listed from './barrel.js'; say('barrel', Object.keys(listed));`,
    `import * as kept from './flags.js'; say('kept', Object.keys(kept), (kept as any).Flag);`,
    !isIsolated &&
      `import { Level, Nested } from 'declared'; say('declared', Level.High, Level.Name, Nested.Depth.Deep);`,
    !isIsolated && `import * as declared from 'declared'; say('declared, of a module', declared.Level.Low);`,
    !isIsolated && `declare const enum Ambient { A = 7 } say('ambient', Ambient.A);`,
    !isIsolated && `import { Group } from './flags.js'; import Alias = Group.Inner; say('alias', Alias.Deep);`,
  ];
  return {
    flags: `say('flags runs');
      export const enum Flag { Read = 1 << ${random.between(0, 3)}, Write = 16, Both = Read | Write, Name = 'flag' }
      export namespace Group { export const enum Inner { Deep = Flag.Write * 2 } }
      export const plain = 1;`,
    only: `say('only runs'); const enum Only { One = 1 } export default Only;`,
    barrel: [
      `say('barrel runs');`,
      random.pick([
        `export { Flag as Renamed } from './flags.js';`,
        `import { Flag } from './flags.js'; export { Flag as Renamed };`,
        `export * from './flags.js'; export { Flag as Renamed } from './flags.js';`,
      ]),
    ],
    main: random.some(7, uses),
  };
}
