// The files that `roastery init` writes.
import { CONFIG_FILE } from './options.js';

const TSCONFIG = {
  include: ['src'],
  compilerOptions: { target: 'es2023', module: 'nodenext', strict: true, skipLibCheck: true, noEmit: true },
};

const MAIN = `import { createContext } from 'roastery';
import { Greeter } from './greeter.js';

const context = await createContext({ scan: ['src'] });
console.log(context.getBean(Greeter).greet('world'));
await context.close();
`;

const GREETER = `import { Service, type Value } from 'roastery';
import type { Clock } from './clock.js';

@Service()
export class Greeter {
  constructor(
    private readonly clock: Clock,
    private readonly greeting: Value<string, '\${greeting:Hello}'>,
  ) {}

  greet(name: string): string {
    return \`\${this.greeting}, \${name}! It is \${this.clock.now().toLocaleTimeString()}.\`;
  }
}
`;

const CLOCK = `import { Component } from 'roastery';

export interface Clock {
  now(): Date;
}

@Component()
export class SystemClock implements Clock {
  now(): Date {
    return new Date();
  }
}
`;

/** Files that are each of use alone, by their paths. */
export function projectFiles(folderName: string, roasteryVersion: string): Record<string, string> {
  return {
    'package.json': json({
      name: packageName(folderName),
      private: true,
      type: 'module',
      scripts: { start: 'roastery run src/main.ts', check: 'roastery check' },
      dependencies: { roastery: `^${roasteryVersion}` },
    }),
    'tsconfig.json': json(TSCONFIG),
    [CONFIG_FILE]: json({ $schema: './node_modules/roastery/schemas/config.schema.json', scan: ['src'] }),
    '.gitignore': 'node_modules\ndist\n',
  };
}

/** Files that import each other, and so work only together. */
export const SAMPLE_FILES: Readonly<Record<string, string>> = {
  'src/main.ts': MAIN,
  'src/greeter.ts': GREETER,
  'src/clock.ts': CLOCK,
};

function packageName(folderName: string): string {
  const words = folderName
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/g);
  return words?.join('-') ?? 'application';
}

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
