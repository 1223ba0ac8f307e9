// One application, which every toolchain must run with the same result and with each module evaluated once.
const count = (name) => `(((globalThis as any).evaluated ??= []) as string[]).push('${name}');`;

export const EXPECTED = JSON.stringify({ greeting: 'Hello, world', same: true, evaluated: ['greeter', 'words'] });

export function application({ type = 'module', lazy = false, decorators = true } = {}) {
  const [header, mark] = decorators ? ["import { Service } from 'roastery';", '@Service()'] : ['', ''];
  const classes = decorators ? [] : ['greeter.Greeter', 'words.English'];
  const extension = decorators ? 'js' : 'ts';
  return {
    'package.json': { type },
    'tsconfig.json': {
      include: ['*.ts', 'src'],
      exclude: ['*.test.ts', 'vitest.config.ts'],
      compilerOptions: {
        module: 'nodenext',
        target: 'es2022',
        rootDir: '.',
        outDir: 'dist',
        strict: true,
        types: ['node'],
        skipLibCheck: true,
      },
    },
    'src/words.ts': `${header} ${count('words')}
      export interface Words { hello: string }
      ${mark} export class English implements Words { hello = 'Hello'; }`,
    'src/greeter.ts': `${header} import type { Words } from './words.${extension}'; ${count('greeter')}
      ${mark} export class Greeter {
        readonly words: Words;
        constructor(words: Words) { this.words = words; }
        greet(name: string): string { return this.words.hello + ', ' + name; }
      }`,
    'report.ts': `
      import { createContext } from 'roastery';
      import { Greeter } from './src/greeter.${extension}';
      export async function report(): Promise<string> {
        const context = await createContext({ scan: ['src'], classes: ${JSON.stringify(classes)}, lazy: ${lazy} });
        const greeter = context.getBean(Greeter);
        await context.close();
        return JSON.stringify({ greeting: greeter.greet('world'), same: greeter instanceof Greeter, evaluated: (globalThis as any).evaluated });
      }`,
    'main.ts': `import { report } from './report.${extension}';
      ${type === 'module' ? 'console.log(await report());' : 'report().then(console.log);'}`,
  };
}
