const MIB = 1024 * 1024;

/** JP1's limits, in bytes, but for the last. */
export const FILE_LIMITS = { connection: 1024, query: 8 * MIB, content: 10 * MIB, certificates: 256 * MIB };
