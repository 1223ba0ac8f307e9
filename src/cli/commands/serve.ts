import type { Command } from 'commander';
import { readSettings, UsageError, withCommonFlags, withServeFlags } from '../options.js';
import type { ServeFlags } from '../serve/config.js';

export function addServeCommand(program: Command): void {
  withServeFlags(withCommonFlags(program.command('serve')))
    .description('host tenants, and offer their beans over HTTP')
    .action(async (flags: ServeFlags) => {
      const { serve } = await import('../serve/serve.js');
      const { isBuildFolder } = await import('../../build/output.js');
      const settings = readSettings(flags);
      if (isBuildFolder(settings.options.root))
        throw new UsageError(
          'This folder is a build. Make it with `roastery build --serve`, and start it with `node main.js`.',
        );
      await serve(settings, flags);
    });
}
