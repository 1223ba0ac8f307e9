// The tasks of the scanner's pool. Results travel as JSON, which is quicker than a structured clone of many small objects.
import { scanBatch } from '../src/loader/scan-batch.js';
import { type DocumentResult, parseDocumentBatch } from '../src/scan/documents.js';
import { noResolutions, Resolver } from '../src/scan/resolution/resolver.js';

let resolver: Resolver | undefined;

export function scanSources({
  files,
  compiles,
  conditions,
}: {
  files: string[];
  compiles: boolean;
  conditions: string[];
}): string {
  resolver ??= new Resolver(noResolutions(conditions));
  const results = scanBatch(files, resolver, compiles);
  return JSON.stringify({ results, resolutions: resolver.drain() });
}

export async function parseDocuments({
  files,
  parser,
}: {
  files: string[];
  parser: string;
}): Promise<DocumentResult[]> {
  const { beanDocumentParser } = await import('../src/readers/documents/parser.js');
  if (parser !== beanDocumentParser.name) throw new Error(`There is no parser '${parser}' on this thread.`);
  return parseDocumentBatch(files, beanDocumentParser);
}

export default scanSources;
