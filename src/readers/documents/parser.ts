import { extname } from 'node:path';
import { ContainerError } from '../../errors/container-error.js';
import type { DocumentParser } from '../../model/sources.js';
import { parseDefinitionProperties } from './properties.js';
import { parseStructured } from './structured.js';
import type { BeanDocument, ElementNode } from './tree.js';
import { parseXml } from './xml.js';

/** Parses a bean file of any format into one kind of tree. */
export const beanDocumentParser: DocumentParser<BeanDocument> = {
  name: 'beans',
  parse(file, bytes) {
    try {
      return { root: parseByExtension(file, bytes) };
    } catch (error) {
      if (error instanceof ContainerError) return { fault: error.fault };
      throw error;
    }
  },
};

function parseByExtension(file: string, bytes: Uint8Array): ElementNode {
  switch (extname(file).toLowerCase()) {
    case '.yaml':
    case '.yml':
      return parseStructured(file, bytes, 'YAML');
    case '.json':
    case '.jsonc':
      return parseStructured(file, bytes, 'JSON');
    case '.properties':
      return parseDefinitionProperties(file, bytes);
    default:
      return parseXml(file, bytes);
  }
}
