import { checksumOf } from '../../scan/node.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { Parsed } from '../../scan/store.js';
import type { ModuleRecord } from '../cache/module-table.js';
import { type Question, type Questions, recording } from '../compiler/questions.js';
import { compileSource } from './compilers.js';

/** A record with its code, as data that can come from another thread. */
export interface CompiledRecord {
  readonly record: ModuleRecord;
  readonly code: string;
}

const checksums = new WeakMap<Project, number>();

/** Code that was compiled with other settings is stale. Those that only say where imports lead are not among them. */
export function settingsOf(project: Project): number {
  let checksum = checksums.get(project);
  if (checksum === undefined) {
    const {
      paths: _paths,
      baseUrl: _baseUrl,
      rootDirs: _rootDirs,
      typeRoots: _typeRoots,
      ...options
    } = project.options;
    checksums.set(project, (checksum = checksumOf(JSON.stringify([project.esm, options]))));
  }
  return checksum;
}

export function compileToRecord(source: Parsed, project: Project, open: () => Questions): CompiledRecord {
  const asked = new Map<Question, unknown>();
  const { code, ...description } = compileSource(source, project, recording(open, asked));
  const record: ModuleRecord = {
    stamp: source.stamp,
    hash: source.hash,
    settings: settingsOf(project),
    ...description,
  };
  return {
    code,
    record: asked.size === 0 ? record : { ...record, questions: [...asked.keys()], answers: checksumOfAnswers(asked) },
  };
}

export function checksumOfAnswers(answers: ReadonlyMap<Question, unknown>): number {
  return checksumOf(JSON.stringify([...answers.values()]));
}
