#!/usr/bin/env node
import { Command } from 'commander';
import { requireLibrary } from '../model/libraries.js';
import { addBuildCommands } from './commands/build.js';
import { addDiagnoseCommands } from './commands/diagnose.js';
import { addInitCommand } from './commands/init.js';
import { addRunCommand } from './commands/run.js';
import { addServeCommand } from './commands/serve.js';
import { runProgram } from './program.js';

const { version, description } = requireLibrary<{ version: string; description: string }>('roastery/package.json');
const program = new Command('roastery').description(description).version(version).showHelpAfterError().exitOverride();
program.enablePositionalOptions();

addRunCommand(program);
addDiagnoseCommands(program);
addBuildCommands(program);
addServeCommand(program);
addInitCommand(program);

await runProgram(program);
