/** The usual environment variable for a key: `DB_MAX_SIZE` for `db.max-size` and `db.maxSize`. */
export function variableNameOf(key: string): string {
  return underscored(key.replace(/([a-z\d])([A-Z])/g, '$1_$2')).toUpperCase();
}

/** All the variables that answer a key, the closest first. */
export function variableNamesOf(key: string): Set<string> {
  const spellings = [key, key.replaceAll('.', '_'), key.replaceAll('-', '_'), underscored(key)];
  return new Set([
    ...spellings,
    ...spellings.map((name) => name.toUpperCase()),
    variableNameOf(key),
    underscored(key.replaceAll('-', '')).toUpperCase(),
  ]);
}

function underscored(key: string): string {
  return key.replace(/[.[-]/g, '_').replaceAll(']', '');
}
