import { CACHE_HEADER_BYTES, type PartRow } from './layout.js';
import { readInto, textOf } from './reading.js';

const { fstatSync } = process.getBuiltinModule('node:fs');
const { crc32 } = process.getBuiltinModule('node:zlib');

interface Part {
  readonly row: PartRow;
  /** The position of its first element among all. */
  readonly first: number;
  readonly sourceAt: number;
  readonly cacheAt: number;
  elements: readonly unknown[] | undefined;
}

/** The elements of a build's script. Each part is read and compiled when one of its own is first needed. */
export class ScriptParts {
  /** For each element. */
  readonly #parts: Part[] = [];
  #buffer = Buffer.alloc(0);

  /** `script` and `cache` are open files. */
  constructor(
    private readonly filename: string,
    rows: readonly PartRow[],
    private readonly script: number,
    private readonly cache: number | undefined,
  ) {
    let [sourceAt, cacheAt] = [0, 0];
    for (const row of rows) {
      const part = { row, first: this.#parts.length, sourceAt, cacheAt, elements: undefined };
      for (let count = row[0]; count > 0; count--) this.#parts.push(part);
      [sourceAt, cacheAt] = [sourceAt + row[2], cacheAt + row[3]];
    }
    // Node maps only the modules that it compiles itself. Somebody may also have edited the file, or its line ends.
    if (process.sourceMapsEnabled || process.env['NODE_V8_COVERAGE'] || fstatSync(script).size !== sourceAt)
      this.#compileByNode();
  }

  at(position: number): unknown {
    const part = this.#parts[position]!;
    return (part.elements ??= this.#compile(part))[position - part.first];
  }

  #compile({ row: [, lineOffset, sourceBytes, cacheBytes], sourceAt, cacheAt }: Part): unknown[] {
    const bytes = this.#read(this.script, sourceAt, sourceBytes);
    const [source, checksum] = [textOf(bytes), crc32(bytes)];
    const cachedData =
      this.cache === undefined ? undefined : soundCodeCache(this.#read(this.cache, cacheAt, cacheBytes), checksum);
    const { Script } = process.getBuiltinModule('node:vm');
    return new Script(source, { filename: this.filename, lineOffset, cachedData }).runInThisContext() as unknown[];
  }

  #compileByNode(): void {
    const Module = process.getBuiltinModule('node:module');
    const module = new Module(this.filename) as NodeJS.Module & { _compile(code: string, file: string): void };
    const parts = [...new Set(this.#parts)];
    module.exports = (elements: unknown[]): void => void (parts.shift()!.elements = elements);
    module._compile(textOf(readInto(undefined, this.script)), this.filename);
  }

  /** One buffer serves all in turn: fresh memory takes longer than reading. */
  #read(descriptor: number, position: number, length: number): Buffer {
    if (this.#buffer.length < length) this.#buffer = Buffer.allocUnsafeSlow(length);
    return readInto(this.#buffer.subarray(0, length), descriptor, position);
  }
}

/** V8 refuses a cache of another version, but checks neither its content nor more of the source than its length. */
function soundCodeCache(content: Buffer, sourceChecksum: number): Buffer | undefined {
  const data = content.subarray(CACHE_HEADER_BYTES);
  const isSound =
    data.length > 0 && content.readUInt32LE(0) === sourceChecksum && content.readUInt32LE(4) === crc32(data);
  return isSound ? data : undefined;
}
