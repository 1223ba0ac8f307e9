import type { Declaration } from '../model/declaration.js';
import type { PlainOptions } from '../model/options.js';
import type { ScannedComponent } from '../model/sources.js';
import { describeComponent } from '../readers/components/scanned.js';
import { addsToOthers, type ModuleFacts } from '../scan/facts/format.js';
import { isTypeScript } from '../scan/file-kinds.js';
import { packageNameOf } from '../scan/resolution/specifiers.js';
import type { Collected } from './collect/collect.js';
import type { FileTable } from './file-table.js';
import type { NumberedModules } from './modules/numbered-modules.js';
import { planAhead } from './plan-ahead.js';
import { type BuildDetails, type BuildIndex, NUMBERED } from './runtime/layout.js';

export interface IndexInput {
  readonly entry: string | undefined;
  readonly entryFolder: string;
  readonly defaults: PlainOptions;
  readonly collected: Collected;
  readonly table: FileTable;
  readonly modules: NumberedModules;
}

export interface IndexParts {
  readonly index: BuildIndex;
  readonly plans: Record<string, unknown>;
  readonly details: BuildDetails;
  readonly facts: readonly string[];
  readonly members: readonly string[];
}

/** What the built application knows of itself, split by how many starts need it. */
export async function makeIndex(input: IndexInput): Promise<IndexParts> {
  const { collected, table } = input;
  const index = indexOf(input);
  const plans = await planAhead(collected, (declaration) => isDirect(input, declaration));
  const members: string[] = [];
  const facts = table.files.map((file) =>
    collected.store.factsRead.has(file)
      ? JSON.stringify(withMembersApart(withDirectImports(file, collected, table), members))
      : '',
  );
  return { index, plans, details: detailsOf(input), facts, members };
}

function indexOf(input: IndexInput): BuildIndex {
  const { entry, entryFolder, defaults, collected, table, modules } = input;
  const { inventory, roots } = collected;
  const awaiting = [...inventory.modules].filter((file) => modules.reachesAwait(file));
  const scanned = new Set(table.scanned);
  const scans = [...inventory.scans].map(([key, files]) => [
    key,
    table.numbersOf([...files].filter((file) => scanned.has(file)).sort()),
  ]);
  return {
    entry,
    entryFolder,
    modules: table.files.map((file) => modules.numberOf(file) ?? modules.outside.get(file) ?? -1),
    roots,
    defaults,
    files: table.files,
    augmenters: table.numbersOf(
      [...collected.store.factsRead].filter(([, facts]) => addsToOthers(facts)).map(([file]) => file),
    ),
    components: componentsOf(input),
    scans: Object.fromEntries(scans),
    scannedFolders: [...inventory.scannedFolders],
    resources: [...inventory.resources.contents.keys()],
    addresses: table.addresses,
    mayAwait: awaiting.some((file) => inventory.loaded.has(file)),
    afterEntry: table.numbersOf(entry === undefined ? [] : modules.importersAmong(awaiting, entry)),
  };
}

/** Each class is described by itself, so the components of the files make up those of any scan. */
function componentsOf({ collected, table }: IndexInput): ScannedComponent[][] {
  const { linker } = collected.workspace;
  return table.scanned.map((file) =>
    linker
      .declarationsIn(file, 'class')
      .map(describeComponent)
      .filter((it) => it !== undefined),
  );
}

function isDirect({ table, modules }: IndexInput, declaration: Declaration): boolean {
  const file = declaration.location?.file;
  return (
    file !== undefined && declaration.exported && table.announces(file, declaration) && !modules.reachesAwait(file)
  );
}

function detailsOf({ collected, table }: IndexInput): BuildDetails {
  const { store, inventory, workspace } = collected;
  const { contents, documents } = inventory.resources;
  const numbered = (targets: Map<string, string>): [string, number][] =>
    [...targets]
      .filter(([, target]) => table.has(target))
      .map(([specifier, target]) => [specifier, table.numberOf(target)]);
  const resolutions = [...store.resolved]
    .filter(([file]) => table.has(file))
    .map(([file, targets]) => [file, numbered(targets)] as const);
  return {
    resolutions: Object.fromEntries(resolutions.map(([file, targets]) => [file, Object.fromEntries(targets)])),
    packages: Object.fromEntries(
      resolutions.flatMap(([, targets]) => targets.filter(([specifier]) => packageNameOf(specifier))),
    ),
    dottedNames: table.files.map((file) => store.dottedName(file)),
    references: [...workspace.references.found].filter(([, { location }]) => location === undefined || table.has(location.file)).map(([key, { id }]) => [key, id]),
    resources: [...contents.values()].map((bytes) => Buffer.from(bytes).toString('base64')),
    documents: Object.fromEntries([...documents].map(([file, document]) => [file, JSON.stringify(document)])),
  };
}

/** Points each import at the file that declares it, so that a start resolves nothing and indexes no barrel. */
function withDirectImports(file: string, { store, workspace }: Collected, table: FileTable): ModuleFacts {
  const facts = store.factsRead.get(file)!;
  const imports = [...(facts.imports ?? [])];
  for (let index = 0; index < imports.length; index += 3) {
    const target = store.resolved.get(file)?.get(imports[index + 1]!);
    if (target === undefined || !isTypeScript(target) || !table.has(target)) continue;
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
