const PER_PACKAGE = 100;
export const CHECKSUM_MODULUS = 1_000_003;

/** A seeded generator of whole numbers below a bound. */
export function seededRandom(seed = 1) {
  let state = seed;
  return (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
}

/** Services with up to four dependencies each: most in their own package, the rest in the three before it. */
export function planServices(count, random) {
  return Array.from({ length: count }, (_, id) => {
    const pkg = packageOf(id);
    const position = id % PER_PACKAGE;
    const uses = new Set();
    for (let left = random(5); left > 0 && id > 0; left--) {
      if (position > 0 && (pkg === 0 || random(4) > 0)) uses.add(id - 1 - random(position));
      else uses.add(Math.max(0, pkg - 1 - random(Math.min(pkg, 3))) * PER_PACKAGE + random(PER_PACKAGE));
    }
    return { id, pkg, uses: [...uses] };
  });
}

export function packageOf(id) {
  return Math.floor(id / PER_PACKAGE);
}

/** The service that every flavour's main asks for. */
export function usedService(services) {
  return services.findLast(({ uses }) => uses.length >= 3);
}

/** What a main must print, worked out from the graph alone: with every service made, and with only those needed. */
export function expectedOutput(count) {
  const services = planServices(count, seededRandom());
  const checksums = [];
  for (const { id, uses } of services) {
    checksums[id] = uses.reduce((sum, use) => sum + checksums[use], id) % CHECKSUM_MODULUS;
  }
  const { id } = usedService(services);
  const needed = new Set([id]);
  for (const service of needed) for (const use of services[service].uses) needed.add(use);
  const line = (made) => `checksum ${checksums[id]}, made ${made}`;
  return { all: line(count), lazy: line(needed.size), needed: needed.size };
}
