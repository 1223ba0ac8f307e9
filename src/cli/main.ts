#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { ContainerError } from '../errors/container-error.js';
import { requireLibrary } from '../model/libraries.js';
import { addBuildCommands } from './commands/build.js';
import { addDiagnoseCommands } from './commands/diagnose.js';
import { addInitCommand } from './commands/init.js';
import { addRunCommand } from './commands/run.js';
import { addServeCommand } from './commands/serve.js';
import { UsageError } from './options.js';

const APPLICATION_FAULT = 1;
const WRONG_USE = 2;

const { version, description } = requireLibrary<{ version: string; description: string }>('roastery/package.json');
const program = new Command('roastery').description(description).version(version).showHelpAfterError().exitOverride();
program.enablePositionalOptions();

addRunCommand(program);
addDiagnoseCommands(program);
addBuildCommands(program);
addServeCommand(program);
addInitCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USE;
  // Anything else is the application's own error, which Node reports best.
  if (!(error instanceof UsageError || error instanceof ContainerError)) throw error;
  console.error(error.message);
  if (error.cause !== undefined) console.error('Caused by:', error.cause);
  return error instanceof UsageError ? WRONG_USE : APPLICATION_FAULT;
}
