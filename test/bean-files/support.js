import { failure, start } from '../support/project.js';

const SPRING = 'http://www.springframework.org/schema';

export const DEMO = `
export class Dog { name?: string }
export class Box { content?: unknown }
export class Note { text?: string }
export class Seat { constructor(readonly row: number, readonly label: string) {} }
export class Pair { constructor(readonly left: string, readonly right: string) {} }
export class Leash { constructor(readonly dog: Dog) {} }
`;

/** A bean file whose body starts at line 2. */
export function xml(body, attributes = '') {
  const prefixes = ['p', 'c', 'util', 'context'].map((prefix) => `xmlns:${prefix}="${SPRING}/${prefix}"`);
  return `<beans xmlns="${SPRING}/beans" ${prefixes.join(' ')} ${attributes}>\n${body}\n</beans>\n`;
}

/** Starts a context on the first of these files, beside demo.ts. */
export function load(t, files, options) {
  return start(t, { 'demo.ts': DEMO, ...files }, { config: [Object.keys(files)[0]], ...options });
}

export function refusal(t, files, code = 'INVALID_DEFINITION', options = {}) {
  return failure(t, code, load(t, files, options));
}

export function placeOf({ location }) {
  return `${location.file.split(/[\\/]/).at(-1)}:${location.line}:${location.column}`;
}
