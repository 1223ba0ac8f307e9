import { start } from '../support/project.js';

/** The type index of a project, with nothing scanned or run. */
export async function typesOf(t, files, options) {
  return (await start(t, files, { scan: [], ...options })).types;
}

/** The types of a class's constructor parameters, by name. */
export function parameterTypes(declaration) {
  return Object.fromEntries(declaration.signatures[0].parameters.map(({ name, type }) => [name, type]));
}

export function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
