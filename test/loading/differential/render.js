// Writers name modules without an extension and import them as './name.js'. This gives both the dialect's extension.

export function specifierOf(path, { extension, omitsExtensions }) {
  return omitsExtensions ? path.replace(/\/index$/, '') : path + extension.replace('ts', 'js');
}

/** A module is a piece of text or a nested list of pieces, in which `false` stands for one that is left out. */
export function renderFiles(folder, modules, dialect) {
  const files = Object.entries(modules).map(([name, pieces]) => {
    const text = [pieces]
      .flat(Infinity)
      .filter(Boolean)
      .map(unindent)
      .join('\n')
      .replace(/'(\.\.?\/[\w/]+)\.js'/g, (_, path) => `'${specifierOf(path, dialect)}'`);
    // A file with neither would be a script, whose names all programs share.
    const isModule = /^(?:import|export) /m.test(text);
    const file = name.includes('.') ? name : name + dialect.extension;
    return [`${folder}/${file}`, `${text}\n${isModule ? '' : 'export {};\n'}`];
  });
  return Object.fromEntries(files);
}

/** The first line of a piece starts at its backtick, so only the later ones carry the writer's indentation. */
function unindent(piece) {
  const indents = piece.match(/(?<=\n) *(?=\S)/g) ?? [''];
  return piece.replaceAll(`\n${' '.repeat(Math.min(...indents.map(({ length }) => length)))}`, '\n');
}
