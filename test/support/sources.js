// Sources for the tests of scanning and loading.
import { join } from 'node:path';
import { createContext } from 'roastery';
import { node, writeFiles } from './project.js';

/** A module with one component. */
export function component(name, body = '', imports = '') {
  return `import { Component } from 'roastery';\n${imports}\n@Component()\nexport class ${name} {\n${body}\n}\n`;
}

/** The names of the beans that a context on this folder defines. It loads no module. */
export async function beanNames(root, options = {}) {
  const context = await createContext({ root, scan: ['src'], lazy: true, ...options });
  const names = context.getBeanDefinitionNames();
  await context.close();
  return names;
}

/** Evaluates an expression about `context` in a process of its own, since a process loads each module only once. */
export async function askNewProcess(t, root, expression, { options = {}, flags = [], ...spawning } = {}) {
  const program = `
    import { createRequire } from 'node:module';
    import { createContext } from 'roastery';
    const context = await createContext(${JSON.stringify({ root, scan: ['src'], ...options })});
    const nativeParts = () => Object.keys(createRequire(import.meta.url).cache).filter((file) => file.endsWith('.node'));
    console.log(JSON.stringify(${expression}));
    await context.close();`;
  const name = `ask-${Math.random().toString(36).slice(2)}.mjs`;
  writeFiles(root, { [join('questions', name)]: program });
  const { status, stdout, stderr } = await node([...flags, join(root, 'questions', name)], { cwd: root, ...spawning });
  t.is(status, 0, stderr);
  return JSON.parse(stdout);
}
