// `node --import roastery/register app.ts` runs TypeScript, with the very modules that the container loads.
import { compileApplicationImports } from './loader/application.js';

compileApplicationImports({ root: process.cwd() });
