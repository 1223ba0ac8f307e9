import { ContainerError } from '../../errors/container-error.js';
import type { Description } from '../../loader/compiler/compile.js';
import { COMMONJS_END, COMMONJS_START } from '../../loader/compiler/forms/wrappers.js';
import { compilePackaged } from '../../loader/provider/compilers.js';
import type { Provider } from '../../loader/provider/provider.js';
import { readText } from '../../scan/disk.js';
import { isScript, isTypeScript } from '../../scan/file-kinds.js';
import { isOwnFile } from '../../scan/installation.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { isRoasteryFile } from '../collect/ownership.js';
import { type LateImports, lateImportsIn } from './late-imports.js';

/** A module of the build, the path inside node_modules of an external one, or nothing that could be found. */
export type Target = HeldModule | string | undefined;

export interface HeldModule {
  readonly file: string;
  /** `core` is in the kernel. Of `other`, such as a template or an add-on, only the place is held. */
  readonly kind: Description['format'] | 'json' | 'core' | 'other';
  /** As the loader would run it; or the text of JSON. */
  readonly code: string;
  /** It was compiled as the application's own, and its code ends in anchors. */
  readonly isSource: boolean;
  /** Of the text that a source was compiled from. */
  readonly hash?: string;
  /** Of a script. */
  readonly description?: Description;
  readonly late?: LateImports;
  /** Why it cannot be compiled. Its code throws that. */
  readonly fault?: ContainerError;
  /** By specifier. */
  readonly targets: Readonly<Record<Way, Map<string, Target>>>;
}

export function readModule(file: string, provider: Provider): HeldModule {
  const plain = { file, code: '', isSource: false, targets: { import: new Map(), require: new Map() } };
  if (isOwnFile(file)) return { ...plain, kind: 'core' };
  if (file.endsWith('.json')) return { ...plain, kind: 'json', code: readText(file) ?? '' };
  if (!isScript(file)) return { ...plain, kind: 'other' };
  try {
    const compiled = compile(file, provider);
    return { ...plain, ...compiled, kind: compiled.description.format, late: lateImportsIn(compiled.code) };
  } catch (fault) {
    if (!(fault instanceof ContainerError)) throw fault;
    const code = `${COMMONJS_START}throw new SyntaxError("This module could not be compiled.");${COMMONJS_END}`;
    return { ...plain, kind: 'commonjs', description: { format: 'commonjs' }, code, fault };
  }
}

function compile(
  file: string,
  provider: Provider,
): Pick<HeldModule, 'code' | 'isSource' | 'hash'> & { description: Description } {
  const record = isRoasteryFile(file) ? undefined : provider.records.of(file, false);
  if (record !== undefined && (record.native === undefined || isTypeScript(file))) {
    const { code, isSource, hash } = provider.load(file);
    return { code, isSource, hash, description: record };
  }
  // The cache keeps no code for this one, nor the reason why.
  const { code, ...description } = compilePackaged(file, readText(file) ?? '', record?.format ?? 'module');
  return { code, isSource: false, description };
}
