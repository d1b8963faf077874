import {
  type InfiniteData,
  keepPreviousData,
  skipToken,
  useInfiniteQuery,
  type UseInfiniteQueryResult,
} from '@tanstack/react-query';
import { call, type OperationName, type Request, type Response } from '../api/call.ts';
import type { QueryOptions } from '../api/queries.ts';

export type PagedName = {
  [Name in OperationName]: 'nextPage' extends keyof Response<Name> ? Name : never;
}[OperationName];

export type Pages<Row> = UseInfiniteQueryResult<Row[]>;

const PAGE_SIZE = 100;

/** The live rows of a list, as far as the user has read on. Without a request nothing is asked. */
export function usePages<Name extends PagedName, Row>(
  name: Name,
  request: Request<Name> | undefined,
  rowsOf: (answer: Response<Name>) => readonly Row[],
  { follows, everyMs, keepPrevious }: QueryOptions,
): Pages<Row> {
  return useInfiniteQuery<Response<Name>, Error, Row[], unknown[], string | null>({
    queryKey: [name, 'pages', request],
    queryFn:
      request === undefined
        ? skipToken
        : ({ pageParam: token, signal }) =>
            call(name, { ...request, page: { size: PAGE_SIZE, token } }, signal),
    initialPageParam: null,
    getNextPageParam: (answer) => (answer as { readonly nextPage?: string | null }).nextPage,
    select: ({ pages }: InfiniteData<Response<Name>>) => pages.flatMap(rowsOf),
    meta: { follows },
    refetchInterval: everyMs,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  });
}

/** For the lists of which the change stream does not tell. */
export const POLLED: QueryOptions = { follows: 'nothing', everyMs: 3000, keepPrevious: true };
