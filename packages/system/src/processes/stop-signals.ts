/** What a command in the foreground takes as the request to clean up and end. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
