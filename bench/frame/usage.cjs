// Preloaded into a contender's process: tells the frame, on descriptor 3, what the process used.
const { existsSync, readFileSync, writeSync } = require('node:fs');

const STATUS = '/proc/self/status';

// On Linux maxRSS starts at the parent's size, so a small process would be charged for the frame.
function peakKilobytes() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]);
}

// Threads and processes that the contender starts are not to load this file again.
const position = process.execArgv.indexOf(`--require=${__filename}`);
if (position >= 0) process.execArgv.splice(position, 1);

if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    const { user, system } = process.cpuUsage();
    writeSync(3, JSON.stringify({ memory: peakKilobytes() / 1024, cpu: (user + system) / 1000 }));
  });
}
