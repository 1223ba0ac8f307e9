import { isDeepStrictEqual } from 'node:util';
import { ContainerError } from '../../errors/container-error.js';
import { tooManyTenants } from '../../errors/hosting.js';
import type { Host, HostedContext, TenantOptions } from '../../host/api.js';
import { settlesWithin } from '../../host/deadline.js';
import type { ServeConfig } from './config.js';
import { Refusal } from './http-errors.js';

const DIRECTORY_TIMEOUT_MS = 30_000;

type Properties = Record<string, unknown>;

interface Admission {
  /** What the client asked for. With nothing, the tenant can be opened again from its id alone. */
  readonly asked: TenantOptions;
  readonly opened: Promise<HostedContext>;
}

/** Decides which tenants clients may open, and opens on first use those that the application knows. */
export class Admissions {
  readonly #host: Host;
  readonly #config: ServeConfig;
  readonly #admitted = new Map<string, Admission>();
  #dedicated = 0;

  constructor(host: Host, config: ServeConfig) {
    this.#host = host;
    this.#config = config;
  }

  /** The tenant to which a call goes. */
  async find(id: string): Promise<HostedContext> {
    const known = this.#admitted.get(id);
    if (known !== undefined) return known.opened;
    if (this.#config.tenantProperties === undefined) throw noSuchTenant();
    const supplied = await this.#suppliedProperties(id);
    return (this.#admitted.get(id) ?? this.#admit(id, {}, supplied)).opened;
  }

  async open(id: string, asked: TenantOptions): Promise<{ tenant: HostedContext; isNew: boolean }> {
    this.#checkKeys(asked.properties ?? {});
    const supplied = this.#admitted.has(id) ? {} : await this.#suppliedProperties(id);
    const known = this.#admitted.get(id);
    if (known === undefined)
      return { tenant: await this.#admit(id, asked, supplied).opened.catch(blameSize), isNew: true };
    if (!isSame(known.asked, asked)) {
      throw new Refusal(409, 'TENANT_IS_OPEN', 'The tenant is open with other settings. Close it first.');
    }
    return { tenant: await known.opened, isNew: false };
  }

  async close(id: string): Promise<void> {
    const admission = this.#admitted.get(id);
    if (admission === undefined) throw noSuchTenant();
    const tenant = await admission.opened;
    this.#forget(id, admission);
    await tenant.close();
  }

  #admit(id: string, asked: TenantOptions, supplied: Properties): Admission {
    const { maxTenants, maxDedicatedTenants } = this.#config;
    if (asked.dedicated && this.#dedicated >= maxDedicatedTenants) {
      throw tooManyTenants('maxDedicatedTenants', maxDedicatedTenants);
    }
    if (this.#admitted.size >= maxTenants && !this.#evictIdleTenant()) throw tooManyTenants('maxTenants', maxTenants);

    // The application's word on a tenant wins over the client's.
    const properties = { ...asked.properties, ...supplied };
    const admission = { asked, opened: this.#host.open(id, { properties, dedicated: asked.dedicated }) };
    this.#admitted.set(id, admission);
    if (asked.dedicated) this.#dedicated++;
    admission.opened.catch(() => this.#forget(id, admission));
    return admission;
  }

  #forget(id: string, admission: Admission): void {
    if (this.#admitted.get(id) !== admission) return;
    this.#admitted.delete(id);
    if (admission.asked.dedicated) this.#dedicated--;
  }

  /** Nobody can tell that such a tenant has gone: it had no context, and its next call brings it back. */
  #evictIdleTenant(): boolean {
    if (this.#config.tenantProperties === undefined) return false;
    for (const [id, admission] of this.#admitted) {
      const tenant = this.#host.get(id);
      if (tenant?.state !== 'idle' || !isSame(admission.asked, {})) continue;
      this.#forget(id, admission);
      void tenant.close();
      return true;
    }
    return false;
  }

  #checkKeys(properties: Properties): void {
    const { allowedProperties } = this.#config;
    if (allowedProperties === undefined || Object.keys(properties).every((key) => allowedProperties.includes(key)))
      return;
    throw new Refusal(403, 'PROPERTY_NOT_ALLOWED', `A client may set only: ${allowedProperties.join(', ') || 'none'}.`);
  }

  async #suppliedProperties(id: string): Promise<Properties> {
    const { tenantProperties, hostOptions } = this.#config;
    if (tenantProperties === undefined) return {};
    const directory = this.#host.shared<Record<string, (id: string) => Properties | null>>(tenantProperties.bean);
    const answer = directory[tenantProperties.method]!(id);
    if (!(await settlesWithin(answer, hostOptions.callTimeoutMs ?? DIRECTORY_TIMEOUT_MS))) {
      throw new Refusal(504, 'TIMEOUT', "The tenant's properties did not come in time.");
    }
    const properties = await answer;
    // Not only null: a look-up of an id such as 'constructor' in a plain object finds a function.
    if (typeof properties !== 'object' || properties === null || properties === Object.prototype) throw noSuchTenant();
    return properties instanceof Map ? Object.fromEntries(properties) : properties;
  }
}

export function noSuchTenant(): Refusal {
  return new Refusal(404, 'NO_SUCH_TENANT', 'There is no such tenant.');
}

/** Properties that are too large will be so the next time too, which status 429 would not say. */
function blameSize(error: unknown): never {
  const isTooLarge = error instanceof ContainerError && error.code === 'LIMIT_EXCEEDED';
  throw isTooLarge ? new Refusal(413, error.code, error.fault.summary) : error;
}

function isSame(a: TenantOptions, b: TenantOptions): boolean {
  return (a.dedicated ?? false) === (b.dedicated ?? false) && isDeepStrictEqual(a.properties ?? {}, b.properties ?? {});
}
