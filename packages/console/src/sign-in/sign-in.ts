import { useEffect, useState } from 'react';
import { post } from '../api/call.ts';
import { sessionKey } from '../api/session-key.ts';

type Proof = { readonly user: string; readonly password: string } | { readonly link: string };

export async function signIn(proof: Proof): Promise<void> {
  const { key } = await post<{ key: string }>('/console/sign-in', proof);
  sessionKey.set(key);
}

export async function signOut(): Promise<void> {
  await post('/console/sign-out', {});
  sessionKey.set(null);
}

/** Spends the link of `yakan console`. Its secret is in the fragment, which no request or log carries. */
export function useLinkSignIn(): { readonly isUnderWay: boolean; readonly error?: unknown } {
  const [state, setState] = useState<ReturnType<typeof useLinkSignIn>>({ isUnderWay: linkInUrl() !== null });
  useEffect(() => {
    const spend = (): void => {
      const link = linkInUrl();
      if (link === null) return;
      history.replaceState(null, '', location.pathname + location.search);
      signIn({ link }).then(
        () => setState({ isUnderWay: false }),
        (error: unknown) => setState({ isUnderWay: false, error }),
      );
    };
    spend();
    addEventListener('hashchange', spend);
    return () => removeEventListener('hashchange', spend);
  }, []);
  return state;
}

function linkInUrl(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get('link');
}
