// Which script a class came from, where another tool has loaded it. Only V8's inspector can tell. A stack trace taken by
// each decorator would too, but every application would pay for that, and a class with no decorators would have none.

import type { Debugger, Runtime, Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Class } from '../../model/basics.js';
import { isBun } from '../runtime/toolchain.js';
import { fileUnderBun } from './bun-scripts.js';
import { fileOutsideJest } from './jest-copy.js';

export interface ClassScript {
  readonly file: string;
  /** It runs as an ES module, and not as a function that some tool has wrapped around it. */
  readonly isModule: boolean;
  /** The script as it runs, up to the class. */
  readonly textBefore: () => string;
  readonly text: () => string;
}

const HANDLE = 'roastery.class';

/** By V8's id. Listing them takes some milliseconds, so it is done only for an id that is new. */
const scripts = new Map<string, { url: string; isModule?: boolean | undefined }>();

/** Undefined for a class of the platform, for one in the same bundle as roastery, and where there is no inspector. */
export function scriptOf(type: Class): ClassScript | undefined {
  if (isBun) return scriptUnderBun(type);
  return inspect((session) => {
    const place = placeOf(session, type);
    if (place === undefined || place.scriptId === placeOf(session, scriptOf)?.scriptId) return undefined;
    if (!scripts.has(place.scriptId)) listScripts(session);
    const { url = '', isModule = false } = scripts.get(place.scriptId) ?? {};
    const file = url.startsWith('file:') ? fileURLToPath(url) : url;
    if (!isAbsolute(file)) return undefined;
    const text = (): string => inspect((later) => textOfScript(later, place.scriptId)) ?? '';
    const textBefore = (): string => {
      const lines = text().split('\n', place.lineNumber + 1);
      return [...lines.slice(0, -1), lines.at(-1)!.slice(0, place.columnNumber)].join('\n');
    };
    return { file: fileOutsideJest(file), isModule, text, textBefore };
  });
}

/** With no place in the file, and so no way to tell namesakes apart. */
function scriptUnderBun(type: Class): ClassScript | undefined {
  const file = fileUnderBun(type);
  return file === undefined ? undefined : { file, isModule: true, text: () => '', textBefore: () => '' };
}

function inspect<T>(ask: (session: Session) => T): T | undefined {
  let session: Session | undefined;
  try {
    session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
    return ask(session);
  } catch {
    // Node may be built without it, the permission model forbids it, and other runtimes lack it.
    return undefined;
  } finally {
    session?.disconnect();
  }
}

/** A session of the same thread answers before `post` returns. */
function post<T>(session: Session, method: string, parameters: object = {}): T {
  let answer: unknown;
  session.post(method, parameters, (_, result) => (answer = result));
  return answer as T;
}

function placeOf(session: Session, value: object): Debugger.Location | undefined {
  // The inspector evaluates in Node's own context, and a test runner may have given this code another.
  const main = process.getBuiltinModule('node:vm').runInThisContext('globalThis') as object;
  Reflect.set(main, Symbol.for(HANDLE), value);
  const { result } = post<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
    expression: `globalThis[Symbol.for('${HANDLE}')]`,
  });
  Reflect.deleteProperty(main, Symbol.for(HANDLE));
  const { internalProperties } = post<Runtime.GetPropertiesReturnType>(session, 'Runtime.getProperties', {
    objectId: result.objectId,
    ownProperties: true,
  });
  return internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
}

function listScripts(session: Session): void {
  session.on('Debugger.scriptParsed', ({ params: { scriptId, url, isModule } }) =>
    scripts.set(scriptId, { url, isModule }),
  );
  post(session, 'Debugger.enable');
}

function textOfScript(session: Session, scriptId: string): string {
  post(session, 'Debugger.enable');
  return post<Debugger.GetScriptSourceReturnType>(session, 'Debugger.getScriptSource', { scriptId }).scriptSource;
}
