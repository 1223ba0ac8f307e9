import { ContainerError } from './container-error.js';

/**
 * For an optional peer dependency: `import('pg').catch(explainMissingPeer('pg', 'roastery/data'))`.
 * If the package is not installed the error gives the command that installs it; any other passes as it is.
 */
export function explainMissingPeer(name: string, neededBy: string): (error: unknown) => never {
  return (error) => {
    const { code, message } = error as Partial<NodeJS.ErrnoException>;
    if (!code?.endsWith('MODULE_NOT_FOUND') || !message?.includes(`'${name}'`)) throw error;
    const summary = `${neededBy} needs the package '${name}', which is not installed.`;
    throw new ContainerError(
      { code: 'CLASS_NOT_FOUND', summary, fix: `Run \`npm install ${name}\`.` },
      { cause: error },
    );
  };
}
