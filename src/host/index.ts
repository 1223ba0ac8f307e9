import type { Host, HostOptions } from './api.js';
import { startHost } from './start.js';

export type { Remote } from '../model/basics.js';
export type {
  Host,
  HostedContext,
  HostOptions,
  HostStatus,
  SetAsideTenant,
  TenantOptions,
  TenantState,
  ThreadStatus,
} from './api.js';

/** Reads an application once, and starts the threads on which its tenants will live. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const { host } = await startHost(options);
  return host;
}
