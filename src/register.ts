// `node --import roastery/register app.ts` runs TypeScript, with the very modules that the container loads.
import { blankJsonExtras } from './environment/formats/json.js';
import { registerLoader } from './loader/application.js';
import type { PlainOptions } from './model/options.js';
import { readText } from './scan/disk.js';

registerLoader({ root: process.cwd(), leaveToNode: configuredPackages() });

/** The one option of roastery.config.json that no context can give in time. The command reports the file's faults. */
function configuredPackages(): string[] | undefined {
  const text = readText('roastery.config.json');
  return text?.includes('leaveToNode')
    ? (JSON.parse(blankJsonExtras(text).trim()) as PlainOptions).leaveToNode
    : undefined;
}
