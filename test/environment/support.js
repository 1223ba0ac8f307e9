import { start } from '../support/project.js';

/** Starts a context that has these files and no beans. */
export async function environmentOf(t, files, options = {}) {
  return (await start(t, files, { scan: [], args: [], ...options })).environment;
}

const BOX = 'export class Box { content?: unknown; }';

/** A function that gives what the container injects for a piece of text. */
export async function injector(t, files = {}, options = {}) {
  const context = await start(t, { 'src/box.ts': BOX, ...files }, { args: [], ...options });
  return (text) => {
    context.registerBeanDefinition('box', {
      beanClass: './src/box.ts#Box',
      scope: 'prototype',
      properties: new Map([['content', text]]),
    });
    return context.getBean('box').content;
  };
}

/** Sets environment variables for one test. Each test uses names of its own. */
export function setVariables(t, variables) {
  Object.assign(process.env, variables);
  t.teardown(() => Object.keys(variables).forEach((name) => delete process.env[name]));
}

export function utf16(text, { bigEndian = false, mark = true } = {}) {
  const bytes = Buffer.from((mark ? '\uFEFF' : '') + text, 'utf16le');
  return bigEndian ? bytes.swap16() : bytes;
}
