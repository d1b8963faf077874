import { hostname } from 'node:os';
import type { Addresses } from '../homes/homes.ts';
import type { PortOptions, Ports } from '../http/ports.ts';

export interface AddressOptions extends PortOptions {
  /** How other hosts reach this manager, where the address that it listens on does not say. */
  readonly advertisedUrl?: string;
}

/** Where the agents and commands of the other homes are to look for this manager. */
export function addressesOf(
  { url, secureUrl }: Ports,
  { host, tls, advertisedUrl }: AddressOptions,
): Addresses {
  const listening = new URL(secureUrl ?? url);
  if (host === '0.0.0.0' || host === '::') listening.hostname = hostname();
  const isLoopback = /^(127\.[\d.]+|::1|localhost)$/.test(host);
  const far = advertisedUrl ?? (isLoopback ? undefined : listening.origin);
  return { near: { url }, far: far === undefined ? undefined : { url: far, ca: tls?.cert } };
}
