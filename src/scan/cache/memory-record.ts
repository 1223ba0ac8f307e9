/** Some JSON that follows from the sources, with all that it rests on. */
export interface MemoryRecord {
  readonly data: unknown;
  /** Of the paths and texts of the files that had been scanned when it was asked for, and of `consulted`. */
  readonly checksum: number;
  /** The other files that linking has asked for, whether they exist or not. */
  readonly consulted: readonly string[];
  /** The modules beyond all those that they import, and that could be loaded without waiting. */
  readonly synchronous: readonly string[];
  readonly unresolved: readonly (readonly [fromFile: string, specifier: string])[];
}
