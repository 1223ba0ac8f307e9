import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath, messageOf } from './format.js';

export function notInBuild(location: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `This build does not hold '${formatPath(location)}'.`,
    fix: 'Name it in roastery.config.json, or with --scan, --config or --include, and build again.',
  });
}

export function damagedBuild(file: string, cause: unknown): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `This build cannot read its file '${formatPath(file)}': ${messageOf(cause)}`,
    fix: "Deploy the build's whole folder, or build again.",
  });
}

export function classNotInBuild({ name, location }: { name: string; location?: SourceLocation }): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `This build knows ${name} only as a type, and does not hold its code.`,
    location,
    fix: 'Import it as a value somewhere, or name it with --include, and build again.',
  });
}

export function nothingToInclude(location: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `'${location}' is to be in the build, but is no file, folder or class.`,
    fix: 'Correct it. Relative paths start in the root.',
  });
}

export function cannotBundle(problem: string, location: SourceLocation | undefined): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The application cannot be bundled: ${problem.replace(/\.$/, '')}.`,
    location,
    fix: 'Mend the module or, if it is a package that must stay as it is, name it with --external.',
  });
}

export function nothingToIndex(folder: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `There is no JavaScript to index in ${formatPath(folder)}.`,
    fix: 'Compile the package first, then run `roastery index` in the folder of its package.json.',
  });
}

export function unwritableOutput(path: string, cause: unknown): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `${formatPath(path)} cannot be written: ${messageOf(cause)}`,
    fix: 'Choose a place that you may write to.',
  });
}

export function outputInUse(folder: string, pid: number): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `Process ${pid} is writing a build to ${formatPath(folder)}.`,
    fix: 'Wait for it, or choose another folder.',
  });
}
