// The application that `roastery init` writes. It has no top-level await, which CommonJS and older targets refuse.

export interface SampleStyle {
  /** Relative to the package, with forward slashes. */
  readonly folder: string;
  readonly extension: '.ts' | '.mts';
  /** The project's tsconfig forbids parameter properties. */
  readonly isErasable: boolean;
}

/** Files that import each other, and so work only together. The entry is the first. */
export function sampleFiles({ folder, extension, isErasable }: SampleStyle): Record<string, string> {
  const imported = extension.replace('ts', 'js');
  const at = (name: string): string => `${folder === '.' ? '' : `${folder}/`}${name}${extension}`;
  return {
    [at('main')]: main(folder, imported),
    [at('greeter')]: greeter(imported, isErasable ? WITH_FIELDS : WITH_PARAMETER_PROPERTIES),
    [at('clock')]: CLOCK,
  };
}

function main(folder: string, imported: string): string {
  return `import { createContext } from 'roastery';
import { Greeter } from './greeter${imported}';

async function main(): Promise<void> {
  const context = await createContext({ scan: ['${folder.replaceAll("'", "\\'")}'] });
  console.log(context.getBean(Greeter).greet('world'));
  await context.close();
}

void main();
`;
}

function greeter(imported: string, construction: string): string {
  return `import { Service, type Value } from 'roastery';
import type { Clock } from './clock${imported}';

@Service()
export class Greeter {
${construction}

  greet(name: string): string {
    return \`\${this.greeting}, \${name}! It is \${this.clock.now().toLocaleTimeString()}.\`;
  }
}
`;
}

const WITH_PARAMETER_PROPERTIES = `  constructor(
    private readonly clock: Clock,
    private readonly greeting: Value<string, '\${greeting:Hello}'>,
  ) {}`;

const WITH_FIELDS = `  private readonly clock: Clock;
  private readonly greeting: string;

  constructor(clock: Clock, greeting: Value<string, '\${greeting:Hello}'>) {
    this.clock = clock;
    this.greeting = greeting;
  }`;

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
