const SECRET_WORD =
  /pass(?:word|wd|phrase|code)|secret|token|credential|authorization|(?:api|access|private)[-_.]?key/i;
/** These are too short to look for inside other words: 'keyboard' and 'compass' are harmless. */
const SHORT_SECRET_WORD = /(?<![a-z])(?:keys?|pass|pwd|pin|salt|auth|dsn)(?![a-z])/i;
const PASSWORD_IN_URL = /:\/\/[^\s/:@]{0,256}:[^\s@]{1,256}@/;

/** Whether a key, or text that holds keys, suggests that a value must stay out of errors and logs. */
export function mentionsSecret(text: string): boolean {
  const words = text.replace(/([a-z])([A-Z])/g, '$1 $2');
  return SECRET_WORD.test(text) || SHORT_SECRET_WORD.test(words) || PASSWORD_IN_URL.test(text);
}

/** Whether a value gives itself away as a secret, whatever its key: a URL or a connection string with a password. */
export function holdsSecret(value: string): boolean {
  return PASSWORD_IN_URL.test(value) || /(?:password|pwd|secret|token|key)=/i.test(value);
}
