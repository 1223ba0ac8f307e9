import type { MemberFacts, ModuleFacts, Packed } from '../facts/format.js';

/** Where the linker gets its facts: from the disk and the cache, or from a build. Paths are real and absolute. */
export interface ModuleStore {
  /** Undefined if there is no such file. It is also asked for the .d.ts beside a .js file, and the other way round. */
  facts(file: string): ModuleFacts | undefined;
  /** The source that an import means, else its .d.ts, else its JavaScript. */
  resolve(fromFile: string, specifier: string): string | undefined;
  /** `shop.orders` for shop/orders.ts below a classpath root. */
  dottedName(file: string): string;
  /** The files known so far that declare something in another module, or for all. The list only grows. */
  readonly augmenters?: readonly string[];
  /** The declaration files of the project that this file belongs to. */
  declarationFilesFor?(file: string): readonly string[];
  /** Only for a store whose facts hold a number in place of the members. Most starts never ask. */
  members?(number: number): Packed<MemberFacts[]>;
}
