/** The letter after each `%` of a message. As in pino, any but a second `%` takes one of the values that follow. */
export function placeholdersIn(message: unknown): string[] {
  if (typeof message !== 'string' || !message.includes('%')) return [];
  return [...message.matchAll(/%(.)/gs)].map(([, letter]) => letter!).filter((letter) => letter !== '%');
}
