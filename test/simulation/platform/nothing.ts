/** Stands in for a module of which nothing may be used. */
export {};
