import { fileURLToPath } from 'node:url';
import { readCase } from './txtar.js';

export const CASES = fileURLToPath(new URL('cases', import.meta.url));

const NOT_FILES = new Set(['options.json', 'steps', 'expected']);

/** The TypeScript half of a case: `files` for `project()`, `options` and `steps` for `play()`, and Spring's output. */
export function loadCase(file) {
  const { about, sections } = readCase(file);
  const files = [...sections].filter(([name]) => !NOT_FILES.has(name) && !name.endsWith('.java'));
  return {
    about: about.trim(),
    files: Object.fromEntries(files),
    options: JSON.parse(sections.get('options.json')),
    steps: sections.get('steps') ?? '',
    expected: sections.get('expected'),
  };
}
