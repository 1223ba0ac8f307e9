/** Every context of a blueprint asks for the same keys. */
const knownNames = new Map<string, ReadonlySet<string>>();
const MOST_KNOWN_KEYS = 10_000;
/** A longer key was put together from outside values. It is not worth spelling out, or keeping. */
const LONGEST_KEY = 1024;

/** The usual environment variable for a key: `DB_MAX_SIZE` for `db.max-size` and `db.maxSize`. */
export function variableNameOf(key: string): string {
  return underscored(key.replace(/([a-z\d])([A-Z])/g, '$1_$2')).toUpperCase();
}

/** All the variables that answer a key, the closest first. */
export function variableNamesOf(key: string): ReadonlySet<string> {
  if (key.length > LONGEST_KEY) return new Set([key]);
  let names = knownNames.get(key);
  if (names === undefined) {
    if (knownNames.size === MOST_KNOWN_KEYS) knownNames.clear();
    knownNames.set(key, (names = spellOut(key)));
  }
  return names;
}

function spellOut(key: string): Set<string> {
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
