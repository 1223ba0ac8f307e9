import { type ScopeFacts, writtenName } from './format.js';

/** All that a module declares or imports, by the names under which it is declared. */
export function namesIn({ bindings = [], imports = [] }: ScopeFacts = {}): string[] {
  return [
    ...bindings.flatMap(({ name, scope }) => [writtenName(name), ...namesIn(scope)]),
    ...imports.flatMap((name, index) => (index % 3 !== 2 ? [] : name === 'default' ? imports[index - 2]! : name)),
  ];
}
