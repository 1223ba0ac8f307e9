// The application's side of `--watch`.

import { parseSource } from '../../scan/front-end.js';
import { Ending } from './ending.js';
import { reportInputs } from './input-reports.js';
import type { WatcherMessage } from './protocol.js';

/** Nothing of the project may be read before this has settled, or the run would miss the edit that it is for. */
export async function waitForStart(): Promise<void> {
  const ending = new Ending();
  const started = new Promise<string>((start) => {
    process.on('message', (message: WatcherMessage | null) => {
      if (message?.roastery === 'start') start(message.folder);
      if (message?.roastery === 'end') ending.begin(message.signal);
    });
  });
  process.once('disconnect', () => ending.begin('SIGTERM'));
  if (!process.connected) process.exit();
  loadParser();

  process.chdir(await started);
  process.channel?.unref();
  reportInputs();
}

/** A start after an edit always needs it. It loads a part of itself for each language, which must not pass through the loader. */
function loadParser(): void {
  for (const file of ['empty.ts', 'empty.js']) parseSource(file, '');
}
