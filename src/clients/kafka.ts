import { drain } from './draining.js';

/** A producer, consumer or admin of kafkajs. */
export interface KafkaClient {
  readonly events?: { readonly REQUEST?: unknown };
  on(event: string, listener: () => void): () => void;
  disconnect(): Promise<void>;
}

const QUIET_MS = 250;

/**
 * A `send` takes several requests, and one that is cut off between two connects again. Nothing tells whether one is
 * under way, so this waits until the broker's answers pause. A consumer never pauses, and finishes its work itself.
 */
export async function closeKafkaClient(client: KafkaClient): Promise<void> {
  const answered = client.events?.REQUEST;
  // An application's own class may have the same members, but not this event.
  if (typeof answered !== 'string' || !answered.endsWith('.network.request')) return;
  if (!('run' in client)) {
    let answeredAt = process.uptime();
    const stopListening = client.on(answered, () => (answeredAt = process.uptime()));
    await drain(() => (process.uptime() - answeredAt) * 1000 > QUIET_MS);
    stopListening();
  }
  await client.disconnect();
}
