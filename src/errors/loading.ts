import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath, messageOf } from './format.js';

/** What these errors need to know of a declaration. */
interface Wanted {
  readonly name: string;
  readonly location: SourceLocation | undefined;
}

export function moduleThrew({ name, location }: Wanted, file: string, cause: unknown): ContainerError {
  return new ContainerError(
    {
      code: 'BEAN_CREATION_FAILED',
      summary: `Importing ${formatPath(file)} for ${name} failed: ${messageOf(cause)}`,
      location,
      fix: 'See the cause: it comes from this module, or from one that it imports.',
    },
    { cause },
  );
}

export function notExported({ name, location }: Wanted): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `${name} is not exported, so the container cannot import it.`,
    location,
    fix: `Write \`export\` before the declaration of ${name}.`,
  });
}

export function exportMissing({ name, location }: Wanted, file: string): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `${name} is declared, but the module ${formatPath(file)} has no such value at run time.`,
    location,
    fix: 'If the module is compiled, compile it again. If it was edited after this process loaded it, restart.',
  });
}

export function noImplementation({ name, location }: Wanted): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `${name} is only a type: no JavaScript was found for it.`,
    location,
    fix: 'Name a class that a module exports.',
  });
}

export function stillAwaiting({ name, location }: Wanted, file: string, awaiting: string): ContainerError {
  const relation = file === awaiting ? 'is declared in' : 'is in a module that imports';
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `${name} ${relation} the entry ${formatPath(awaiting)}, which is still awaiting this context.`,
    location,
    fix: `Move ${file === awaiting ? name : 'what it imports from there'} to a module of its own.`,
  });
}

export function notImportedAhead({ name, location }: Wanted, file: string): ContainerError {
  return new ContainerError({
    code: 'BEAN_IS_ASYNC',
    summary: `${formatPath(file)} can only be imported asynchronously, and ${name} was not known to be needed at refresh.`,
    location,
    fix: `Define the bean before refresh, or import ${name} yourself and hand over the class.`,
  });
}

export function importNotFound(specifier: string, location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'BEAN_CREATION_FAILED',
    summary: `${formatPath(location.file)} imports '${specifier}', which cannot be found.`,
    location,
    fix: 'Correct the path, or install the package.',
  });
}

/** A SyntaxError, as from Node. */
export function missingExport(file: string, specifier: string, name: string, isAmbiguous = false): SyntaxError {
  const problem = isAmbiguous ? 'has more than one `export *` with an' : 'does not provide an';
  return new SyntaxError(`The module '${specifier}' that ${file} imports ${problem} export named '${name}'`);
}

export function readOnlyImport(): TypeError {
  return new TypeError('Assignment to constant variable.');
}

/** With Node's code, which libraries look for before they try `import()`. */
export function requiredAsyncModule(file: string): Error {
  const message = `require() cannot load ${file}, which has top-level await or imports a module that has. Use import().`;
  return Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
}

export function twoInstallations(file: string, running: string, other: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `Two copies of roastery are installed: the context runs on ${running}, but ${formatPath(file)} imports ${other}.`,
    location: { file, line: 1, column: 1 },
    fix: 'Run `npm dedupe`, or make roastery a peer dependency of that package.',
  });
}

export function notInBundle(library: string, cause: unknown): ContainerError {
  return new ContainerError(
    {
      code: 'CLASS_NOT_FOUND',
      summary: `roastery needs '${library}' for this, and cannot find it. Another tool's bundle holds only what registration in code needs.`,
      fix: 'Install roastery beside the bundle and leave it external, or make the bundle with `roastery build`.',
    },
    { cause },
  );
}

export function evaluatedByOtherTool({ name, location }: Wanted, file: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `Another tool has evaluated ${formatPath(file)}, and roastery cannot reach its modules, so there would be a second class ${name}.`,
    location,
    fix: "Run the sources with `roastery run` or `node --import roastery/register`. Under vitest, add the plugin from 'roastery/vitest'. Make a bundle with `roastery build`, or register its classes in code.",
  });
}
