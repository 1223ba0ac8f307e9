import { isFile, readText } from '../../scan/disk.js';
import { extractFacts } from '../../scan/front-end.js';
import type { ModuleFacts } from '../../scan/facts/format.js';
import { exportedNames } from '../../scan/link/barrels.js';
import { Modules } from '../../scan/link/modules.js';
import type { Binding, Scope } from '../../scan/link/scope.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { SourceStore } from '../../scan/store.js';
import type { ModuleCache } from '../cache/module-cache.js';
import type { Consultation, ModuleRecord } from '../cache/module-table.js';
import { answer, GUESSES, type Questions } from '../compiler/questions.js';
import { checksumOfAnswers } from './source-records.js';
import { TypeAnswers } from './type-answers.js';

/** Answers the compiler's questions, and knows whether those that were given in an earlier run still hold. */
export class Consultant {
  readonly #store: SourceStore;
  readonly #cache: ModuleCache;
  readonly #modules: Modules;
  readonly #globalScopes = new Map<Project, Scope[]>();
  #current: Consultation | undefined;

  constructor(store: SourceStore, cache: ModuleCache) {
    this.#store = store;
    this.#cache = cache;
    this.#modules = new Modules({
      facts: (file) => this.#factsOf(file),
      resolve: (fromFile, specifier) => this.#resolve(fromFile, specifier),
      dottedName: (file) => store.dottedName(file),
    });
  }

  get generation(): number {
    return this.#consultation.generation;
  }

  questionsFor(file: string): Questions {
    const project = this.#store.resolver.projectOf(file);
    const module = this.#modules.at(file);
    return module === undefined
      ? GUESSES
      : new TypeAnswers(module, project.options, (name) => this.#globalIn(project, name));
  }

  /** If no file that any answer came from has changed, nothing is asked again. */
  confirms(file: string, record: ModuleRecord): boolean {
    if (record.questions === undefined || record.generation === this.generation) return true;
    const questions = this.questionsFor(file);
    if (
      checksumOfAnswers(new Map(record.questions.map((question) => [question, answer(questions, question)]))) !==
      record.answers
    )
      return false;
    record.generation = this.generation;
    this.#cache.markChanged();
    return true;
  }

  exportNamesOf(file: string): string[] {
    const module = this.#modules.at(file);
    return module === undefined ? [] : exportedNames(module);
  }

  get #consultation(): Consultation {
    if (this.#current !== undefined) return this.#current;
    const { table } = this.#cache;
    const { epoch } = this.#store.resolver.known;
    if (table.consultation?.epoch !== epoch || !this.#holds(table.consultation))
      table.consultation = { generation: Math.ceil(Math.random() * 2 ** 30), epoch, files: {}, unresolved: [] };
    return (this.#current = table.consultation);
  }

  #holds({ files, unresolved }: Consultation): boolean {
    for (const file in files)
      if (files[file] === '' ? isFile(file) : this.#store.currentEntry(file)?.hash !== files[file]) return false;
    return unresolved.every(([fromFile, specifier]) => this.#store.resolve(fromFile, specifier) === undefined);
  }

  #factsOf(file: string): ModuleFacts | undefined {
    const entry = this.#store.entry(file);
    this.#consultation.files[file] = entry?.hash ?? '';
    const source = entry?.outline.hasEarlierFacts ? this.#store.parse(file) : undefined;
    return source === undefined ? entry?.facts : extractFacts(file, source.text, source.parsed);
  }

  #resolve(fromFile: string, specifier: string): string | undefined {
    const target = this.#store.resolve(fromFile, specifier);
    const { unresolved } = this.#consultation;
    if (target === undefined && !unresolved.some(([from, asked]) => from === fromFile && asked === specifier))
      unresolved.push([fromFile, specifier]);
    return target;
  }

  #globalIn(project: Project, name: string): Binding | undefined {
    if (!this.#globalScopes.has(project)) this.#globalScopes.set(project, this.#findGlobalScopes(project));
    return this.#globalScopes
      .get(project)!
      .map((scope) => scope.local(name))
      .find(Boolean);
  }

  /** A declaration file that is no module declares for the whole project, and so does a block `declare global`. */
  #findGlobalScopes(project: Project): Scope[] {
    return this.#store.resolver.declarationFilesOf(project).flatMap((file) => {
      const text = readText(file) ?? '';
      if (!/^(?:import|export)\b/m.test(text)) return this.#modules.at(file) ?? [];
      return (text.includes('declare global') && this.#modules.at(file)?.local('global')?.inner) || [];
    });
  }
}
