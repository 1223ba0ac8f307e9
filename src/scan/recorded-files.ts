import type { FileSystem } from '../model/sources.js';
import { diskFiles } from './disk.js';
import { inputs } from './inputs.js';

/** By the method and its arguments. */
export type FileAnswers = Map<string, boolean | Uint8Array | string[] | undefined>;

/** The disk, with a note of each answer, so that another thread can be given the same ones later. */
export class RecordedFiles implements FileSystem {
  readonly answers: FileAnswers = new Map();
  readonly unrecorded = diskFiles;
  readonly #given: FileAnswers | undefined;

  /** `given` wins over the disk. */
  constructor(given?: FileAnswers) {
    this.#given = given;
  }

  isFile(path: string): boolean {
    inputs.listener?.file(path);
    return this.#answer(`isFile ${path}`, () => diskFiles.isFile(path));
  }

  read(path: string): Uint8Array | undefined {
    inputs.listener?.file(path);
    return this.#answer(`read ${path}`, () => diskFiles.read(path));
  }

  glob(folder: string, pattern: string): string[] {
    return [...this.#answer(`glob ${folder}\0${pattern}`, () => diskFiles.glob(folder, pattern))];
  }

  #answer<T extends boolean | Uint8Array | string[] | undefined>(question: string, ask: () => T): T {
    const answer = this.#given?.has(question) ? (this.#given.get(question) as T) : ask();
    this.answers.set(question, answer);
    return answer;
  }
}
