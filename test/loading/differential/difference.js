import { HEADING } from './entry.js';

/** The lines that each program printed, by its name. */
export function linesByProgram(stdout) {
  const programs = new Map();
  let lines = [];
  for (const line of stdout.split('\n').filter(Boolean)) {
    if (line.startsWith(HEADING)) programs.set(line.slice(HEADING.length), (lines = []));
    else lines.push(line);
  }
  return programs;
}

/** Says how two runs differ, with the sources and output of the first program that does. Undefined if they agree. */
export function describeDifference(programs, expected, actual) {
  if (actual.stdout === expected.stdout && actual.status === expected.status) return undefined;
  const [wanted, found] = [expected, actual].map(({ stdout }) => linesByProgram(stdout));
  const differing = programs.filter(({ name }) => wanted.get(name).join('\n') !== found.get(name)?.join('\n'));
  const ending = `roastery ended with status ${actual.status}.\n${actual.stderr}`.trim();
  if (differing.length === 0) return `${ending}\nEach program agrees, but the whole output is:\n${actual.stdout}`;

  const [{ name, files }] = differing;
  return [
    ending,
    `Programs that differ: ${differing.map((program) => program.name).join(', ')}`,
    ...Object.entries(files).map(([path, text]) => `--- ${path}\n${text}`),
    `--- the output of ${name}, from the first line that differs`,
    ...fromFirstDifference(wanted.get(name), found.get(name) ?? []),
  ].join('\n');
}

function fromFirstDifference(wanted, found) {
  const index = wanted.findIndex((line, at) => line !== found[at]);
  const first = index === -1 ? wanted.length : index;
  const excerpt = (who, lines) =>
    (first < lines.length ? lines.slice(first, first + 6) : ['(nothing)']).map((line) => `${who} ${line}`);
  return [...excerpt('tsc:     ', wanted), ...excerpt('roastery:', found)];
}
