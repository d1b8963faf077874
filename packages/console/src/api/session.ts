import { createContext, use } from 'react';
import type { OperationName, Response } from './call.ts';

export type Session = Response<'console/session'> & {
  /** The scheduler service that the URL names. */
  readonly service: string;
};

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('There is no session around this component.');
  return session;
}

/** Whether the user may call an operation at all. `units/rights` answers for one unit. */
export function useCan(): (operation: OperationName) => boolean {
  const { operations } = useSession();
  return (operation) => operations.includes(operation);
}
