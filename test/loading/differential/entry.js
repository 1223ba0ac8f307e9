// The entry of a generated project, and the globals that its programs print with.

/** Starts the line that names the program whose output follows. */
export const HEADING = '## ';

/** They are globals, so that a program has no imports but those under test. */
const GLOBALS = `
declare const console: { log(...words: unknown[]): void };
declare function setImmediate(callback: (value?: any) => void): void;
/** Prints the values. */
declare function say(...values: unknown[]): void;
/** Prints what \`read\` returns, or the class of what it throws. */
declare function show(label: string, read: () => unknown): void;
/** Prints the label and returns the value, to show when an expression is evaluated. */
declare function noted<T>(label: string, value: T): T;
/** Runs the task once the program has loaded. */
declare function later(task: () => unknown): void;
declare function runProgram(name: string, load: () => Promise<unknown>): Promise<void>;
`;

const PRINTING = `
function describe(value: any, depth: number): string {
  if (typeof value === 'function') return 'function:' + value.name;
  if (typeof value === 'string') return depth === 0 ? value : JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth > 3) return '...';
  if (Array.isArray(value)) return '[' + value.map((item) => describe(item, depth + 1)).join(', ') + ']';
  return '{' + Object.keys(value).map((key) => key + ': ' + describe(value[key], depth + 1)).join(', ') + '}';
}

const tasks: (() => unknown)[] = [];
// Messages are left out, since they name variables that a compiler may call what it likes.
const threw = (error: any) => 'threw ' + error.constructor.name;

Object.assign(globalThis, {
  say: (...values: unknown[]) => console.log(values.map((value) => describe(value, 0)).join(' ')),
  show(label: string, read: () => unknown) {
    try { say(label, read()); } catch (error) { say(label, threw(error)); }
  },
  noted: (label: string, value: unknown) => (say(label), value),
  later: (task: () => unknown) => tasks.push(task),
  async runProgram(name: string, load: () => Promise<unknown>) {
    say('${HEADING}' + name);
    try { await load(); } catch (error) { say('loading', threw(error)); }
    for (const task of tasks.splice(0)) {
      try { await task(); } catch (error) { say('a task', threw(error)); }
    }
  },
});

(Reflect as any).metadata = (key: string, value: unknown) => (_: unknown, member?: string) => {
  say(key, member ?? 'class', value);
};

export {};
`;

/** Most programs are loaded by `import()`, so that one that fails to load does not stop the others. */
export function entryFiles(programs) {
  const imported = programs.filter(({ isStatic }) => isStatic);
  const heading = ({ name }) => [`src/${name}/heading.ts`, `say('${HEADING}${name}');\nexport {};\n`];
  const main = [
    `import './printing.js';`,
    ...imported.flatMap(({ name, entry }) => [`import './${name}/heading.js';`, `import '${entry}';`]),
    'async function main() {',
    ...programs
      .filter(({ isStatic }) => !isStatic)
      .flatMap(({ name, entry }) => [
        '  // @ts-ignore: the module kind es2015 has no import(), which tsc then writes as it is.',
        `  await runProgram('${name}', () => import('${entry}'));`,
      ]),
    '}',
    'main();\n',
  ];
  return {
    'src/globals.d.ts': GLOBALS,
    'src/printing.ts': PRINTING,
    'src/main.ts': main.join('\n'),
    ...Object.fromEntries(imported.map(heading)),
  };
}
