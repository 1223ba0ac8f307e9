import type { Command } from 'commander';
import { readSettings, wholeNumber, withCommonFlags } from '../options.js';
import type { ServeFlags } from '../serve/config.js';

export function addServeCommand(program: Command): void {
  withCommonFlags(program.command('serve').description('host tenants, and offer their beans over HTTP'))
    .option('--host <address>', 'address to bind to; any but loopback needs a token (default: 127.0.0.1)')
    .option('--port <number>', 'port to listen on; 0 for any free one (default: 8080)', wholeNumber)
    .option('--threads <count>', 'threads that tenants share', wholeNumber)
    .option('--token-file <file>', 'file that holds the bearer token, in place of ROASTERY_TOKEN')
    .action(async (flags: ServeFlags) => {
      const { serve } = await import('../serve/serve.js');
      await serve(readSettings(flags), flags);
    });
}
