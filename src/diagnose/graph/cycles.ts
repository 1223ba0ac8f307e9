interface Visit {
  readonly name: string;
  readonly index: number;
  readonly pending: Iterator<string>;
  /** The earliest open visit that can be reached from here. */
  lowest: number;
  isOpen: boolean;
}

/**
 * The sets of nodes that all reach each other, each after those that it reaches (Tarjan's algorithm).
 * It keeps its own stack, since a chain may be 10,000 long.
 */
export function connectedSets(names: Iterable<string>, successorsOf: (name: string) => Iterable<string>): string[][] {
  const visits = new Map<string, Visit>();
  const path: Visit[] = [];
  const open: Visit[] = [];
  const sets: string[][] = [];

  const enter = (name: string): void => {
    const index = visits.size;
    const visit = { name, index, lowest: index, isOpen: true, pending: successorsOf(name)[Symbol.iterator]() };
    visits.set(name, visit);
    path.push(visit);
    open.push(visit);
  };
  const leave = (visit: Visit): void => {
    path.pop();
    const caller = path.at(-1);
    if (caller !== undefined) caller.lowest = Math.min(caller.lowest, visit.lowest);
    if (visit.lowest < visit.index) return;
    const members = open.splice(open.lastIndexOf(visit));
    for (const member of members) member.isOpen = false;
    sets.push(members.map((member) => member.name));
  };

  for (const root of names) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
      const next = visit.pending.next();
      const known = next.done ? undefined : visits.get(next.value);
      if (next.done) leave(visit);
      else if (known === undefined) enter(next.value);
      else if (known.isOpen) visit.lowest = Math.min(visit.lowest, known.index);
    }
  }
  return sets;
}
