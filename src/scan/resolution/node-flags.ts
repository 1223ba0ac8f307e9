/** The words that Node was started with, those of NODE_OPTIONS first. */
export function nodeFlags(): string[] {
  const fromEnvironment = process.env.NODE_OPTIONS?.match(/(?:"(?:\\.|[^"\\])*"|\S)+/g) ?? [];
  return [...fromEnvironment.map((word) => word.replaceAll('"', '')), ...process.execArgv];
}

/** The values of a flag, which may follow an equals sign or be the next word. */
export function valuesOfFlag(...names: string[]): string[] {
  return nodeFlags().flatMap((word, index, words) => {
    const [name] = word.split('=', 1) as [string];
    if (!names.includes(name)) return [];
    return name === word ? (words[index + 1] ?? []) : word.slice(name.length + 1);
  });
}

/** What Node matches in a package's `exports`, beside `import` or `require`. */
export function nodeConditions(): string[] {
  const addons = nodeFlags().includes('--no-addons') ? [] : ['node-addons'];
  return ['node', 'module-sync', ...addons, ...valuesOfFlag('--conditions', '-C')];
}
