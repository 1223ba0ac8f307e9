import { basename } from 'node:path';
import { malformedPropertyFile } from '../errors/resources.js';
import { parseDotenv } from './formats/dotenv.js';
import { flatten } from './formats/flatten.js';
import { parseJson } from './formats/json.js';
import { parseXmlProperties } from './formats/xml-properties.js';
import { parseYaml } from './formats/yaml.js';
import { parseProperties } from './properties-format.js';
import type { FoundResource } from './resources.js';
import { decodeText } from './text-decoding.js';

const HOW_TO_DECLARE = 'name its encoding where the file is named (`encoding`, `file-encoding` or `defaultEncoding`)';

/** The properties of a .properties, YAML, JSON, XML or .env file. A file of any other name is read as .properties. */
export function readPropertyFile(resource: FoundResource, encoding?: string): Map<string, string> {
  return new Map(readPropertyDocuments(resource, encoding).flatMap((document) => [...document]));
}

/** The same, with each document of a YAML file kept apart. */
export function readPropertyDocuments(resource: FoundResource, encoding?: string): Map<string, string>[] {
  const { file } = resource;
  const name = basename(file).toLowerCase();
  const text = decodeText(resource.read(), file, { encoding, howToDeclare: HOW_TO_DECLARE });
  if (/\.ya?ml$/.test(name)) return parseYaml(text, file).map((data) => propertiesOf(data, file));
  if (name.endsWith('.xml')) return [parseXmlProperties(text, file)];
  if (name.endsWith('.json')) return [propertiesOf(parseJson(text, file), file)];
  if (name.endsWith('.env') || name.startsWith('.env.')) return [parseDotenv(text, file)];
  return [new Map(parseProperties(text, file).map(({ key, value }) => [key, value]))];
}

function propertiesOf(data: unknown, file: string): Map<string, string> {
  const location = { file, line: 1, column: 1 };
  if (data == null) return new Map();
  if (typeof data === 'object' && !Array.isArray(data)) return flatten(data, '', location);
  throw malformedPropertyFile('it holds no names with values', 'Write each entry as "name": value.', location);
}
