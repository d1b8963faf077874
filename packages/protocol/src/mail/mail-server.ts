export type MailProtocol = 'smtp' | 'imap';

export interface MailServer {
  readonly host: string;
  readonly port: number;
  /** All but `implicit` are about STARTTLS. */
  readonly tls: 'implicit' | 'required' | 'if-offered' | 'off';
  readonly login?: { readonly user: string; readonly pass: string };
  /** The path of an IMAP URL. Absent for the inbox. */
  readonly mailbox?: string;
}

const PORTS = { smtp: { plain: 25, implicit: 465 }, imap: { plain: 143, implicit: 993 } } as const;

/** Reads `smtps://user:password@host:465` or `imap://user:password@host/Orders?starttls=off`. */
export function parseMailServer(text: string, protocol: MailProtocol): MailServer | undefined {
  if (!URL.canParse(text)) return undefined;
  const url = new URL(text);
  const implicit = url.protocol === `${protocol}s:`;
  if ((!implicit && url.protocol !== `${protocol}:`) || url.hostname === '' || url.hash !== '')
    return undefined;
  const [user, pass, mailbox] = [url.username, url.password, url.pathname.slice(1)].map(percentDecoded);
  if (user === undefined || pass === undefined || mailbox === undefined) return undefined;
  const logsIn = user !== '';
  if (logsIn !== (pass !== '') || (protocol === 'imap' ? !logsIn : mailbox !== '')) return undefined;
  const tls = tlsOf(url.search, implicit, logsIn);
  if (tls === undefined) return undefined;
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: url.port === '' ? PORTS[protocol][implicit ? 'implicit' : 'plain'] : Number(url.port),
    tls,
    ...(logsIn && { login: { user, pass } }),
    ...(mailbox !== '' && { mailbox }),
  };
}

/** A password travels in the clear only where the URL says so. */
function tlsOf(query: string, implicit: boolean, logsIn: boolean): MailServer['tls'] | undefined {
  if (query === '') return implicit ? 'implicit' : logsIn ? 'required' : 'if-offered';
  return implicit ? undefined : (['required', 'off'] as const).find((tls) => query === `?starttls=${tls}`);
}

function percentDecoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** For messages and logs: no login. */
export function mailServerName({ host, port }: Pick<MailServer, 'host' | 'port'>): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** One bare address, so that a value can add neither a recipient nor a header. */
export function isMailAddress(text: string): boolean {
  return /^[^\s\p{Cc}@<>()[\],;:"\\]+(@[^\s\p{Cc}@<>()[\],;:"\\]+)?$/u.test(text);
}
