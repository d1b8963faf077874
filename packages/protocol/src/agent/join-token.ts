/** All that a new host needs beside the manager's URL: what to present, and whom to present it to. */
export interface JoinToken {
  readonly secret: string;
  /** Absent if the manager has no certificate. */
  readonly fingerprint?: string;
}

export function formatJoinToken({ secret, fingerprint }: JoinToken): string {
  return ['yakan1', secret, ...(fingerprint ? [fingerprint] : [])].join('.');
}

export function parseJoinToken(text: string): JoinToken | undefined {
  const [, secret, fingerprint] = /^yakan1\.([\w-]{43})(?:\.([\da-f]{64}))?$/.exec(text.trim()) ?? [];
  return secret === undefined ? undefined : { secret, fingerprint };
}

export function certificateFingerprint(certificate: { readonly fingerprint256: string }): string {
  return certificate.fingerprint256.replaceAll(':', '').toLowerCase();
}
