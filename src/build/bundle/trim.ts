// The bundler writes two things for each module that mostly do nothing, but take time at every start. They are replaced by
// spaces, so the source map stays true. What these patterns miss, as in minified code, is only slower.

const RESTATED_NAME = /(?<![\w$.])([\w$]+)=class(?: extends [\w$.]+)?\{\n?(static\{\n?__name\(this,\n?"\1"\)\})/g;
const NAMESPACE = /__export\(([\w$]+),\n?\{[^{}"]*\}\);/g;
const NAMESPACE_NAME = /(?<![\w$])[\w$]+_exports\d*\b/g;

export function trimBundle(code: string): string {
  return withoutUnusedNamespaces(withoutRestatedNames(code));
}

/** A class that is assigned to a variable of its own name already has that name. */
function withoutRestatedNames(code: string): string {
  return code.replaceAll(RESTATED_NAME, (match, _name, block: string) => match.slice(0, -block.length) + blank(block));
}

/** A namespace object that is only declared and filled is not worth filling. */
function withoutUnusedNamespaces(code: string): string {
  const uses = new Map<string, number>();
  for (const [name] of code.matchAll(NAMESPACE_NAME)) uses.set(name, (uses.get(name) ?? 0) + 1);
  return code.replaceAll(NAMESPACE, (match, name: string) => (uses.get(name) === 2 ? blank(match) : match));
}

function blank(text: string): string {
  return text.replaceAll(/[^\n]/g, ' ');
}
