/** What is shown. It is kept in the address, so that the back button and bookmarks work. */
export interface Route {
  readonly bean?: string | undefined;
  readonly depth?: number | undefined;
  /** The one package that is unfolded. */
  readonly package?: string | undefined;
  readonly cycle?: number | undefined;
}

export function hrefOf(route: Route): string {
  const given = Object.entries(route).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}`;
}

export function currentRoute(): Route {
  const query = new URLSearchParams(location.hash.slice(1));
  const number = (key: string): number | undefined => (query.has(key) ? Number(query.get(key)) : undefined);
  return {
    bean: query.get('bean') ?? undefined,
    depth: number('depth'),
    package: query.get('package') ?? undefined,
    cycle: number('cycle'),
  };
}
