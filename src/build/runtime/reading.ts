const { fstatSync, readSync } = process.getBuiltinModule('node:fs');
const { isAscii } = process.getBuiltinModule('node:buffer');

/** With no buffer, the whole file. */
export function readInto(given: Buffer | undefined, descriptor: number, position = 0): Buffer {
  const buffer = given ?? Buffer.allocUnsafeSlow(fstatSync(descriptor).size);
  let length = 0;
  for (let read = 1; read > 0 && length < buffer.length; length += read)
    read = readSync(descriptor, buffer, length, buffer.length - length, position + length);
  return buffer.subarray(0, length);
}

/** A build is ASCII wherever it can be, which is the fastest to decode. */
export function textOf(bytes: Buffer): string {
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}
