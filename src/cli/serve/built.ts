import { Command } from 'commander';
import { processDefaults } from '../../context/process-defaults.js';
import { withRunFlags, withServeFlags } from '../options.js';
import { runProgram } from '../program.js';
import type { ServeFlags } from './config.js';
import { serve } from './serve.js';

/** The main.js of a build that was made with `--serve`. `section` is that of the configuration that it was built with. */
export async function serveBuild(section: unknown): Promise<void> {
  const program = withRunFlags(withServeFlags(new Command('node main.js')));
  await runProgram(
    program.exitOverride().action((flags: ServeFlags) => {
      const { fallback = {} } = processDefaults;
      const properties = { ...fallback.properties, ...flags.set };
      const options = { ...fallback, root: process.cwd(), profiles: flags.profile ?? fallback.profiles, properties };
      return serve({ options, sections: { serve: section } }, flags);
    }),
  );
}
