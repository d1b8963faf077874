import { storedValue } from './stored-value.ts';

/** The half of the session that is not in the cookie. It goes in a header, which no other site can send. */
export const sessionKey = storedValue('session');
