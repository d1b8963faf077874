const MIB = 1024 * 1024;

/** In bytes. The first three are JP1's. */
export const FILE_LIMITS = {
  /** Counted as in Shift_JIS. */
  connection: 1024,
  query: 8 * MIB,
  content: 10 * MIB,
  /** The same text takes more in UTF-16 with CRLF. */
  connectionOnDisk: 8 * 1024,
  certificates: 256 * MIB,
};
