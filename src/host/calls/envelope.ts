// Cloning comlink's envelope, with its keys and nested objects, costs more than cloning a small call. The two commonest
// messages therefore travel as flat arrays, and any other as it is.

interface Message {
  readonly id: string;
  readonly type: string;
  readonly value?: unknown;
  readonly path?: readonly string[];
  readonly argumentList?: readonly { readonly type: string; readonly value: unknown }[];
}

type Packed = readonly [id: string, result: unknown] | readonly [id: string, argument: unknown, method: string];

export function pack(message: Message): Message | Packed {
  const { id, type, value, path, argumentList } = message;
  if (type === 'RAW') return [id, value];
  const isSimpleCall = type === 'APPLY' && path?.length === 1 && argumentList?.length === 1;
  return isSimpleCall && argumentList[0]!.type === 'RAW' ? [id, argumentList[0]!.value, path[0]!] : message;
}

export function unpack(packed: unknown): unknown {
  if (!Array.isArray(packed) || typeof packed[0] !== 'string') return packed;
  const [id, value, method] = packed as unknown as Packed;
  if (method === undefined) return { id, type: 'RAW', value } satisfies Message;
  return { id, type: 'APPLY', path: [method], argumentList: [{ type: 'RAW', value }] } satisfies Message;
}
