import { type Command, CommanderError } from 'commander';
import { ContainerError } from '../errors/container-error.js';
import { UsageError } from './usage-error.js';

const APPLICATION_FAULT = 1;
const WRONG_USE = 2;

/** Reads the command line, does what it says, and sets the exit code. */
export async function runProgram(program: Command): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USE;
  // Anything else is the application's own error, which Node reports best.
  if (!(error instanceof UsageError || error instanceof ContainerError)) throw error;
  console.error(error.message);
  if (error.cause !== undefined) console.error('Caused by:', error.cause);
  return error instanceof UsageError ? WRONG_USE : APPLICATION_FAULT;
}
