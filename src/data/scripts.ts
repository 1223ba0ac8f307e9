import type { ApplicationContext } from 'roastery';
import { scriptMissing } from './errors.js';
import type { DataSettings, Script } from './settings.js';

/** Tables that outlive the application are left alone by default, and so are rows, which each start would add again. */
export function scriptsToRun(
  { url, initialize, schemaScripts, dataScripts }: DataSettings,
  isInMemory: boolean,
): readonly Script[] {
  if (initialize === 'never' || (initialize === 'embedded' && url !== undefined)) return [];
  return initialize === 'always' || isInMemory ? [...schemaScripts, ...dataScripts] : schemaScripts;
}

/** Undefined for an optional script that is not there. */
export function readScript(
  { location, isOptional }: Script,
  resources: Pick<ApplicationContext, 'readResource'>,
): string | undefined {
  const text = resources.readResource(location);
  if (text === undefined && !isOptional) throw scriptMissing(location);
  return text;
}
