// Writes the classes that every container resolves: a graph of five, and 30 others that are in use beside it.
// Each class and factory has source text of its own, as in a real program, so that V8 learns about each apart.
import { workspace, writeFiles } from '../frame/workspace.js';

const OTHERS = Array.from({ length: 30 }, (_, index) => ({
  name: `other${index}`,
  needs: Array.from({ length: index < 4 ? 0 : index % 4 }, (_, position) => `other${position}`),
}));

// Last, because typed-inject looks through its providers from the last one back.
const GRAPH = [
  { name: 'clock', needs: [] },
  { name: 'ledger', needs: [] },
  { name: 'pricing', needs: ['clock'] },
  { name: 'billing', needs: ['ledger'] },
  { name: 'checkout', needs: ['pricing', 'billing'] },
];

const BEANS = [...OTHERS, ...GRAPH];

export function writeApplication() {
  return workspace('resolution', (folder) => {
    const scanned = ['prototype', 'singleton', 'request'].map((scope) => [`${scope}/beans.ts`, scannedSource(scope)]);
    writeFiles(folder, { 'beans.js': plainSource(), ...Object.fromEntries(scanned) });
  });
}

const classOf = (name) => name[0].toUpperCase() + name.slice(1);
const construct = ({ name, needs }, argument) => `new ${classOf(name)}(${needs.map(argument).join(', ')})`;
const byHand = (name) =>
  construct(
    BEANS.find((bean) => bean.name === name),
    byHand,
  );

function classSource({ name, needs }, parameter) {
  const assignments = needs.map((need) => `this.${need} = ${need};`).join(' ');
  return `class ${classOf(name)} { constructor(${needs.map(parameter).join(', ')}) { ${assignments} } }`;
}

function scannedSource(scope) {
  const typed = (need) => `${need}: ${classOf(need)}`;
  const classes = BEANS.map((bean) => `@Component() @Scope('${scope}')\nexport ${classSource(bean, typed)}`);
  return ["import { Component, Scope } from 'roastery';", ...classes].join('\n');
}

function plainSource() {
  const entries = BEANS.map(
    (bean) => `  {
    name: '${bean.name}',
    type: ${classOf(bean.name)},
    needs: ${JSON.stringify(bean.needs)},
    needsTypes: [${bean.needs.map(classOf).join(', ')}],
    fromArguments: (${bean.needs.join(', ')}) => ${construct(bean, String)},
    fromGet: (container) => ${construct(bean, (need) => `container.get('${need}')`)},
    fromResolve: (container) => ${construct(bean, (need) => `container.resolve('${need}')`)},
    fromProperties: (cradle) => ${construct(bean, (need) => `cradle.${need}`)},
    byHand: () => ${byHand(bean.name)},
  },`,
  );
  return [...BEANS.map((bean) => classSource(bean, String)), 'export const beans = [', ...entries, '];'].join('\n');
}
