import { sep } from 'node:path';
import { isDeclarationFile } from './facts/format.js';

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;

const NODE_MODULES = `${sep}node_modules${sep}`;

export const TYPESCRIPT_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts'];

/** The extensions of a module that is named without one, best first. */
export const SCRIPT_EXTENSIONS = [...TYPESCRIPT_EXTENSIONS, '.js', '.jsx', '.mjs', '.cjs'];

/** What a JavaScript extension may stand for. */
export const SOURCE_EXTENSIONS: Readonly<Record<string, string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

export function isScript(file: string): boolean {
  return SCRIPT.test(file);
}

/** TypeScript with code in it, as opposed to a `.d.ts`. */
export function isTypeScript(file: string): boolean {
  return TYPESCRIPT.test(file) && !isDeclarationFile(file);
}

export function isCommonJsFile(file: string): boolean {
  return /\.c[jt]s$/.test(file);
}

/** By its real path, so a workspace package is not. */
export function isInstalled(file: string): boolean {
  return file.includes(NODE_MODULES);
}

/** The folder of the installed package that holds a file. */
export function installedPackageOf(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+(?=[\\/])/.exec(file)?.[0];
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(folder) && (path[folder.length] === sep || folder.endsWith(sep));
}

export function isAtOrInside(folder: string, path: string): boolean {
  return path === folder || isInside(folder, path);
}

export function isRelativeSpecifier(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The name of the JavaScript that belongs to a source or a `.d.ts`. */
export function javaScriptName(file: string): string {
  return file.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
}

/** The names that the TypeScript source of a `.js` or `.d.ts` may have. */
export function typeScriptNames(file: string): string[] {
  const compiled = javaScriptName(file);
  const dot = compiled.lastIndexOf('.');
  return SOURCE_EXTENSIONS[compiled.slice(dot)]?.map((extension) => compiled.slice(0, dot) + extension) ?? [];
}

/** Options may be written with Windows separators on any system. */
export function withForwardSlashes(location: string): string {
  return location.replaceAll('\\', '/');
}
