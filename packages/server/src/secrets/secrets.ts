import { createCipheriv, createDecipheriv, createHmac } from 'node:crypto';
import { YakanError } from '@yakan/core-model';

declare const holds: unique symbol;

/** A JSON value as it may be stored: `aes256gcm:KEY-ID:BASE64`. */
export type Encrypted<Value> = string & { readonly [holds]: Value };

/** Where the keys are kept, which is neither the database nor a backup. */
export interface KeyFile {
  readonly path: string;
  /** Each has 32 bytes. The first encrypts, and all decrypt. */
  read(): readonly Buffer[];
  write(keys: readonly Buffer[]): void;
}

const FORM = 'aes256gcm';
const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

export type WithSecrets = Readonly<{ secrets: Secrets }>;

/** Encrypts what must be stored and read back, such as a webhook's URL. The file is read at each use, so a key can be added at any time. */
export class Secrets {
  constructor(private readonly file: Pick<KeyFile, 'path' | 'read'>) {}

  /** The IV is derived from the value, so equal values give equal text and can be compared without the key. */
  encrypt<Value>(value: Value): Encrypted<Value> {
    const [key] = this.file.read();
    if (!key) throw noKey(this.file.path);
    const text = JSON.stringify(value);
    const iv = createHmac('sha256', derive(key, 'iv')).update(text).digest().subarray(0, IV_BYTES);
    const cipher = createCipheriv(CIPHER, derive(key, 'cipher'), iv);
    const bytes = Buffer.concat([iv, cipher.update(text), cipher.final(), cipher.getAuthTag()]);
    return `${FORM}:${keyIdOf(key)}:${bytes.toString('base64')}` as Encrypted<Value>;
  }

  /** Throws `key-not-found` if the file lacks the key. */
  decrypt<Value>(secret: Encrypted<Value>): Value {
    const id = keyIdIn(secret);
    const key = this.file.read().find((each) => keyIdOf(each) === id);
    if (!key) throw missingKey(id, this.file.path);
    const bytes = Buffer.from(secret.split(':')[2] ?? '', 'base64');
    try {
      const decipher = createDecipheriv(CIPHER, derive(key, 'cipher'), bytes.subarray(0, IV_BYTES), {
        authTagLength: TAG_BYTES,
      }).setAuthTag(bytes.subarray(-TAG_BYTES));
      const text = Buffer.concat([decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
      return JSON.parse(text.toString()) as Value;
    } catch {
      throw new YakanError('bad-file', {
        en: 'A stored secret is damaged, and cannot be decrypted.',
        ja: '保存されている秘密情報が壊れているため、復号できません。',
      });
    }
  }

  hasKeyFor(secret: Encrypted<unknown>): boolean {
    return this.file.read().map(keyIdOf).includes(keyIdIn(secret));
  }
}

/** What people know a key by. It gives nothing of the key away. */
export function keyIdOf(key: Buffer): string {
  return derive(key, 'id').toString('hex', 0, 6);
}

export function keyIdIn(secret: Encrypted<unknown>): string {
  return secret.split(':')[1] ?? '';
}

/** Every secret in a JSON value, wherever it stands. */
export function secretsIn(value: unknown): Encrypted<unknown>[] {
  if (typeof value === 'string') return value.startsWith(`${FORM}:`) ? [value as Encrypted<unknown>] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(secretsIn) : [];
}

function derive(key: Buffer, purpose: string): Buffer {
  return createHmac('sha256', key).update(purpose).digest();
}

function missingKey(id: string, path: string): YakanError {
  return new YakanError(
    'key-not-found',
    {
      en: `The secret was encrypted with the key ${id}, which is not in ${path}.`,
      ja: `秘密情報を暗号化した鍵 ${id} が ${path} にありません。`,
    },
    {
      en: 'Run `yakan key add FILE` with the file secret-key of the home that stored it. If that is lost, enter the secret again.',
      ja: '保存したホームのファイル secret-key を指定して `yakan key add ファイル` を実行してください。紛失した場合は、秘密情報を登録し直します。',
    },
  );
}

function noKey(path: string): YakanError {
  return new YakanError(
    'key-not-found',
    {
      en: `${path} holds no key to encrypt secrets with.`,
      ja: `${path} に秘密情報を暗号化する鍵がありません。`,
    },
    {
      en: 'Put your copy back with `yakan key add FILE`, or restart the service to make a new key.',
      ja: '`yakan key add ファイル` で控えを戻すか、サービスを再起動して新しい鍵を作成してください。',
    },
  );
}
