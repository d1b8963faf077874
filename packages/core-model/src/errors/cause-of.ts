import { type Message, verbatim } from './message.ts';
import { errorText, systemErrorCode, YakanError } from './yakan-error.ts';

const SYSTEM_CAUSES: Readonly<Record<string, readonly [en: string, ja: string]>> = {
  EACCES: ['permission denied', 'アクセス権がありません'],
  EADDRINUSE: ['address already in use', 'アドレスはすでに使用されています'],
  EADDRNOTAVAIL: ['address not available', 'このホストのアドレスではありません'],
  EAGAIN: ['resource temporarily unavailable', 'リソースが一時的に不足しています'],
  EAI_AGAIN: ['the host name cannot be looked up now', 'ホスト名を一時的に解決できません'],
  EBUSY: ['resource busy or locked', '使用中です'],
  ECONNREFUSED: ['connection refused', '接続を拒否されました'],
  ECONNRESET: ['connection reset by peer', '接続が切断されました'],
  EDQUOT: ['disk quota exceeded', 'ディスク使用量の上限を超えています'],
  EEXIST: ['file already exists', 'ファイルがすでにあります'],
  EFBIG: ['file too large', 'ファイルが大きすぎます'],
  EHOSTUNREACH: ['host is unreachable', 'ホストに到達できません'],
  EINVAL: ['invalid argument', '引数が不正です'],
  EIO: ['i/o error', '入出力エラーが発生しました'],
  EISDIR: ['it is a folder, not a file', 'ファイルではなくフォルダーです'],
  ELOOP: ['too many symbolic links encountered', 'シンボリックリンクが多すぎます'],
  EMFILE: ['too many open files', '開いているファイルが多すぎます'],
  ENAMETOOLONG: ['name too long', '名前が長すぎます'],
  ENETUNREACH: ['network is unreachable', 'ネットワークに到達できません'],
  ENOENT: ['no such file or directory', 'ファイルまたはフォルダーがありません'],
  ENOMEM: ['not enough memory', 'メモリーが不足しています'],
  ENOSPC: ['no space left on device', 'ディスクに空きがありません'],
  ENOTDIR: ['not a directory', 'フォルダーではありません'],
  ENOTEMPTY: ['directory not empty', 'フォルダーが空ではありません'],
  ENOTFOUND: ['no such host', 'ホストが見つかりません'],
  ENXIO: ['no such device or address', 'デバイスまたはアドレスがありません'],
  EPERM: ['operation not permitted', '操作が許可されていません'],
  EPIPE: ['broken pipe', '書き込み先が閉じられています'],
  EROFS: ['read-only file system', '読み取り専用のファイルシステムです'],
  ETIMEDOUT: ['connection timed out', '接続がタイムアウトしました'],
  ETXTBSY: ['text file is busy', 'ファイルは実行中または書き込み中です'],
  EXDEV: ['cross-device link not permitted', 'ファイルシステムが異なります'],
  E2BIG: ['argument list too long', '引数または環境変数が長すぎます'],
};

/**
 * Why something failed, for a user. The caller names the place: Node's own message is English, and
 * names the system call and its path, which may be that of a temporary file.
 */
export function causeOf(error: unknown): Message {
  if (error instanceof YakanError) return error.text;
  const code = systemErrorCode(error) ?? '';
  const words = SYSTEM_CAUSES[code];
  if (words) return { en: `${words[0]} (${code})`, ja: `${words[1]} (${code})` };
  // Node reports a host with several addresses as an AggregateError, which has a code and no message.
  const text = errorText(error) || code;
  if (typeof error !== 'object' || error === null || !('syscall' in error)) return verbatim(text);
  // Where it names no file, Node's message may hold all that is known, as it does for a TLS handshake.
  const detail = 'path' in error ? code : text;
  return { en: `system error (${detail})`, ja: `システムエラー (${detail})` };
}

/** What failed, and after a colon why. */
export function withCause(what: Message, error: unknown): Message {
  const { en, ja } = causeOf(error);
  return { en: `${what.en}: ${en}`, ja: `${what.ja}: ${ja}` };
}

/** For a caller that does not know which file failed. */
export function pathAndCauseOf(error: unknown): Message {
  const path = typeof error === 'object' && error !== null && 'path' in error ? error.path : undefined;
  return typeof path === 'string' ? withCause(verbatim(path), error) : causeOf(error);
}
