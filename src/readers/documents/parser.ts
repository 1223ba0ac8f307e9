import { extname } from 'node:path';
import { ContainerError, type Fault } from '../../errors/container-error.js';
import type { DocumentParser } from '../../model/sources.js';
import { parseDefinitionProperties } from './properties.js';
import { parseStructured } from './structured.js';
import type { BeanDocument, ElementNode, Report } from './tree.js';
import { parseXml } from './xml.js';

/** A file with more is given up, so that a start does not wait long for its first fault. */
const MOST_FAULTS = 1000;

/** Parses a bean file of any format into one kind of tree. */
export const beanDocumentParser: DocumentParser<BeanDocument> = {
  name: 'beans',
  parse(file, bytes) {
    const faults: Fault[] = [];
    const report: Report = (error) => {
      if (faults.length >= MOST_FAULTS) throw error;
      faults.push(error.fault);
    };
    try {
      return { root: parseByExtension(file, bytes, report), faults };
    } catch (error) {
      if (error instanceof ContainerError) return { faults: [...faults, error.fault] };
      throw error;
    }
  },
};

function parseByExtension(file: string, bytes: Uint8Array, report: Report): ElementNode {
  switch (extname(file).toLowerCase()) {
    case '.yaml':
    case '.yml':
      return parseStructured(file, bytes, 'YAML', report);
    case '.json':
    case '.jsonc':
      return parseStructured(file, bytes, 'JSON', report);
    case '.properties':
      return parseDefinitionProperties(file, bytes, report);
    default:
      return parseXml(file, bytes, report);
  }
}
