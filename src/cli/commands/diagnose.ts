import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { Survey } from '../../context/survey.js';
import type * as Diagnose from '../../diagnose/index.js';
import { messageOf } from '../../errors/format.js';
import { type CommonFlags, CONFIG_FILE, readSettings, UsageError, wholeNumber, withCommonFlags } from '../options.js';

const FORMATS = ['dot', 'mermaid', 'json', 'html'] as const;
type Format = (typeof FORMATS)[number];
const FORMAT_OF_EXTENSION: Partial<Record<string, Format>> = {
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.json': 'json',
  '.html': 'html',
  '.htm': 'html',
};

interface GraphFlags extends CommonFlags {
  format?: Format;
  out?: string;
  depth: number;
}

export function addDiagnoseCommands(program: Command): void {
  withCommonFlags(program.command('check'))
    .description('report every fault in the wiring, without running any of the application')
    .option('--strict', 'also fail on faults that code which was not run might prevent')
    .action(check);
  withCommonFlags(program.command('inspect'))
    .description('list the beans, or explain how one is wired')
    .argument('[bean]', 'its name or an alias')
    .action(inspect);
  withCommonFlags(program.command('graph'))
    .description('draw the beans and what they need')
    .argument('[bean]', 'draw only the neighbourhood of this bean')
    .addOption(new Option('--format <format>', "default: by the extension of --out, else 'dot'").choices(FORMATS))
    .option('--out <file>', 'write to this file instead of stdout')
    .option('--depth <steps>', 'how far the neighbourhood reaches', wholeNumber, 2)
    .action(graph);
}

async function check(flags: CommonFlags & { strict?: boolean }): Promise<void> {
  const { diagnose, survey } = await look(flags);
  const verdict = diagnose.verdictOn(survey);
  const ok = verdict.faults.length === 0 && !(flags.strict && verdict.possibleFaults.length > 0);
  console.log(flags.json ? toJson({ ok, ...verdict }) : diagnose.formatVerdict(verdict));
  if (!ok) process.exitCode = 1;
}

async function inspect(bean: string | undefined, flags: CommonFlags): Promise<void> {
  const { diagnose, survey } = await look(flags);
  mentionFaults(diagnose, survey);
  if (bean === undefined) {
    const beans = survey.beans.map(diagnose.summarise);
    console.log(flags.json ? toJson({ beans }) : diagnose.formatBeans(beans));
  } else {
    const details = diagnose.inspectBean(bean, survey);
    console.log(flags.json ? toJson(details) : diagnose.formatBean(details));
  }
}

async function graph(bean: string | undefined, flags: GraphFlags): Promise<void> {
  const format = chooseFormat(flags);
  const { diagnose, survey, root } = await look(flags);
  mentionFaults(diagnose, survey);
  const whole = diagnose.graphOf(survey, root);
  const part =
    bean === undefined ? whole : diagnose.around(diagnose.findBean(bean, survey).entry.name, flags.depth, whole);
  const text = { dot: diagnose.toDot, mermaid: diagnose.toMermaid, html: diagnose.toHtml, json: toJson }[format](part);
  if (flags.out === undefined) console.log(text);
  else save(flags.out, `${text}\n`);
}

async function look(flags: CommonFlags): Promise<{ diagnose: typeof Diagnose; survey: Survey; root: string }> {
  const { options } = readSettings(flags);
  // Finding no fault in no beans would be a check that cannot fail.
  if (!options.scan?.length && !options.config?.length && !options.classes?.length) {
    throw new UsageError(`Nothing to read. Give --scan or --config, or set "scan" in ${CONFIG_FILE}.`);
  }
  const diagnose = await import('../../diagnose/index.js');
  // The command's own flags are not the application's properties.
  const read = (): Promise<Survey> => diagnose.surveyApplication({ ...options, args: [] });
  return { diagnose, survey: await diagnose.withProgress('Reading the application', read), root: options.root };
}

function mentionFaults(diagnose: typeof Diagnose, survey: Survey): void {
  const { length } = diagnose.verdictOn(survey).faults;
  if (length > 0) console.error(`The application has ${diagnose.counted(length, 'fault')}: see \`roastery check\`.`);
}

function chooseFormat({ format, json, out = '' }: GraphFlags): Format {
  if (json && format !== undefined && format !== 'json') throw new UsageError(`--json contradicts --format ${format}.`);
  return json ? 'json' : (format ?? FORMAT_OF_EXTENSION[extname(out).toLowerCase()] ?? 'dot');
}

function save(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new UsageError(`Cannot write ${file}: ${messageOf(error)}`);
  }
  console.error(`Wrote ${file}.`);
}

function toJson(value: object): string {
  return JSON.stringify(value, null, 2);
}
