import { ownEntryFile } from '../scan/installation.js';
import type { Collected } from './collect/collect.js';
import { isApplicationFile, mayUseRoastery } from './collect/ownership.js';
import type { ModuleGraph } from './modules/graph.js';

/** The packages that roastery itself may ask for while this application runs. */
export function librariesFor({ inventory, store }: Collected, graph: ModuleGraph, serves: boolean): string[] {
  const hasHost = serves || graph.modules.has(ownEntryFile('roastery/host')!);
  if (!hasHost && !graph.modules.has(ownEntryFile('roastery')!)) return [];
  const modules = [...graph.modules.values()];
  // Bean files are parsed ahead, so the XML parser is needed only for those that come later, and for property files.
  const readsLater = modules.some(
    ({ file, code }) => isApplicationFile(file) && /resourceLoader|BeanDefinitionReader/.test(code),
  );
  const { contents, documents } = inventory.resources;
  const hasXmlProperties = [...contents.keys()].some((file) => file.endsWith('.xml') && !documents.has(file));
  const mayHaveCron =
    readsLater ||
    [...documents.values()].some((document) => /"cron"|CronTrigger/.test(JSON.stringify(document))) ||
    [...store.factsRead].some(
      ([file, facts]) => mayUseRoastery(file, store.resolver) && /\bcron\b/.test(JSON.stringify(facts)),
    );
  return [
    'pino',
    'yaml',
    ...(readsLater || hasXmlProperties ? ['saxes'] : []),
    ...(mayHaveCron ? ['croner'] : []),
    ...(hasHost ? ['comlink'] : []),
    ...(serves ? ['commander', 'fastify', 'roastery/package.json'] : []),
  ];
}
