import {
  keepPreviousData,
  QueryClient,
  skipToken,
  useMutation,
  type UseMutationResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import { YakanError } from '@yakan/core-model';
import type { Outcomes } from '@yakan/server';
import { useRef } from 'react';
import { call, type OperationName, type Request, type Response } from './call.ts';
import { sessionKey } from './session-key.ts';

/** What makes an answer out of date. Every answer is also fetched again after a change or an outage. */
export type Follows = 'runs' | 'definitions' | 'nothing' | { readonly run: string };

declare module '@tanstack/react-query' {
  interface Register {
    queryMeta: { follows: Follows };
  }
}

export interface QueryOptions {
  readonly follows: Follows;
  /** For what the change stream does not tell of, such as agents, events and output. */
  readonly everyMs?: number;
  /** Goes on showing the last answer while a changed request is under way. */
  readonly keepPrevious?: boolean;
  /** False forgets an answer as soon as it is no longer shown. */
  readonly keepUnused?: boolean;
}

export const queryClient = new QueryClient({
  defaultOptions: {
    // The change stream notices an outage and its end. The browser's "offline" says nothing of loopback.
    queries: { retry: false, networkMode: 'always', refetchOnWindowFocus: false },
    mutations: { networkMode: 'always' },
  },
});

// Nothing that one user was shown is left for the next.
let cachedFor = sessionKey.get();
sessionKey.subscribe(() => {
  if (cachedFor !== sessionKey.get()) queryClient.clear();
  cachedFor = sessionKey.get();
});

/** The live answer of a reading operation. Without a request nothing is asked. */
export function useOperation<Name extends OperationName>(
  name: Name,
  request: Request<Name> | undefined,
  { follows, everyMs, keepPrevious, keepUnused = true }: QueryOptions,
): UseQueryResult<Response<Name>> {
  return useQuery<Response<Name>>({
    queryKey: [name, request],
    queryFn: request === undefined ? skipToken : ({ signal }) => call(name, request, signal),
    meta: { follows },
    refetchInterval: everyMs,
    gcTime: keepUnused ? 60_000 : 0,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  });
}

/** An operation that changes something. A second click, or another try after silence, is the same request. */
export function useChange<Name extends OperationName>(
  name: Name,
): UseMutationResult<Response<Name>, Error, Request<Name>> {
  const sent = useRef<{ readonly asked: string; readonly key: string }>(undefined);
  const forget = (): void => (sent.current = undefined);
  const mutation = useMutation({
    mutationFn: async (request: Request<Name>) => {
      const asked = JSON.stringify([name, request]);
      if (sent.current?.asked !== asked) sent.current = { asked, key: newRequestKey() };
      const response = await call(name, request, undefined, sent.current.key);
      throwFirstFailure(response);
      return response;
    },
    onSuccess: forget,
    onSettled: () => void queryClient.invalidateQueries(),
  });
  return {
    ...mutation,
    reset() {
      forget();
      mutation.reset();
    },
  };
}

/** `randomUUID` is missing where the console is served without TLS. */
function newRequestKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** An operation over units reports a unit's refusal in its answer. */
function throwFirstFailure(response: unknown): void {
  const error = (response as Partial<Outcomes<unknown>>).failures?.[0]?.error;
  if (error) throw new YakanError(error.code, error.text, error.hint);
}
