import type { PlainOptions } from '../model/options.js';
import type { ModuleFacts } from '../scan/facts/format.js';
import { isTypeScript } from '../scan/file-kinds.js';
import { packageNameOf } from '../scan/resolution/resolver.js';
import type { Collected } from './collect/collect.js';
import type { ModuleTable } from './module-table.js';
import { type BuildDetails, type BuildIndex, NUMBERED } from './runtime/layout.js';

export interface IndexInput {
  readonly entry: string;
  readonly defaults: PlainOptions;
  readonly collected: Collected;
  readonly table: ModuleTable;
  readonly awaiting: readonly string[];
  readonly afterEntry: readonly string[];
}

/** What the built application knows of itself, split by how many starts need it. */
export function makeIndex(input: IndexInput): { index: BuildIndex; details: BuildDetails; members: string[] } {
  const { collected, table } = input;
  const members: string[] = [];
  const facts = table.scanned.map((file) => withMembersApart(withDirectImports(file, collected, table), members));
  return { index: indexOf(input, facts), details: detailsOf(input), members };
}

function indexOf(
  { entry, defaults, collected, table, awaiting, afterEntry }: IndexInput,
  facts: ModuleFacts[],
): BuildIndex {
  const { inventory, roots } = collected;
  const scanned = new Set(table.scanned);
  const scans = [...inventory.scans].map(([key, files]) => [
    key,
    table.numbersOf([...files].filter((file) => scanned.has(file)).sort()),
  ]);
  return {
    entry: table.numberOf(entry),
    roots,
    defaults,
    files: table.files,
    facts,
    scans: Object.fromEntries(scans),
    scannedFolders: [...inventory.scannedFolders],
    resources: [...inventory.resources.contents.keys()],
    addresses: table.addresses,
    awaiting: table.numbersOf(awaiting),
    afterEntry: table.numbersOf(afterEntry),
  };
}

function detailsOf({ collected, table }: IndexInput): BuildDetails {
  const { store, inventory, workspace } = collected;
  const { contents, documents } = inventory.resources;
  const scanned = new Set(table.scanned);
  const unscanned = [...store.factsRead].filter(([file]) => !scanned.has(file));
  const numbered = (targets: Map<string, string>): [string, number][] =>
    [...targets]
      .filter(([, target]) => store.factsRead.has(target))
      .map(([specifier, target]) => [specifier, table.numberOf(target)]);
  const resolutions = [...store.resolved].map(([file, targets]) => [file, numbered(targets)] as const);
  return {
    facts: Object.fromEntries(unscanned.map(([file, facts]) => [table.numberOf(file), JSON.stringify(facts)])),
    resolutions: Object.fromEntries(resolutions.map(([file, targets]) => [file, Object.fromEntries(targets)])),
    packages: Object.fromEntries(
      resolutions.flatMap(([, targets]) => targets.filter(([specifier]) => packageNameOf(specifier))),
    ),
    dottedNames: table.files.map((file) => store.dottedName(file)),
    references: [...workspace.references.found].map(([key, { id }]) => [key, id]),
    resources: [...contents.values()].map((bytes) => Buffer.from(bytes).toString('base64')),
    documents: Object.fromEntries([...documents].map(([file, document]) => [file, JSON.stringify(document)])),
  };
}

/** Points each import at the file that declares it, so that a start resolves nothing and indexes no barrel. */
function withDirectImports(file: string, { store, workspace }: Collected, table: ModuleTable): ModuleFacts {
  const facts = store.factsRead.get(file)!;
  const imports = [...(facts.imports ?? [])];
  for (let index = 0; index < imports.length; index += 3) {
    const target = store.resolved.get(file)?.get(imports[index + 1]!);
    if (target === undefined || !isTypeScript(target) || !store.factsRead.has(target)) continue;
    const origin = workspace.linker.originOf(target, imports[index + 2]!);
    const isHeld = origin !== undefined && table.has(origin.file);
    imports[index + 1] = NUMBERED + table.numberOf(isHeld ? origin.file : target);
    if (isHeld) imports[index + 2] = origin.name;
  }
  return imports.length === 0 ? facts : { ...facts, imports };
}

/** Members are half of all facts, and a start reads only those that have decorators. */
function withMembersApart(facts: ModuleFacts, members: string[]): ModuleFacts {
  const bindings = facts.bindings?.map((binding) =>
    binding.members === undefined || binding.annotated
      ? binding
      : { ...binding, members: members.push(String(binding.members)) - 1 },
  );
  return { ...facts, bindings };
}
