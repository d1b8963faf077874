import { integer, oneOf } from '@yakan/core-model';
import { absolutePath, address, setting, type Syntax, textThat } from '@yakan/system/settings/setting.ts';
import { managerUrl } from './commands.ts';

const databaseUrl: Syntax<string> = {
  // The store reads the rest, as libpq does.
  ...textThat((text) => /^postgres(ql)?:\/\//.test(text), {
    en: 'a URL such as postgres://user:password@host:5432/database, with special characters percent-encoded',
    ja: 'postgres://user:password@host:5432/database 形式の URL（記号はパーセントエンコード）',
  }),
  secret: true,
};

export const MANAGER_SETTINGS = {
  databaseUrl: setting('YAKAN_DATABASE_URL', undefined, databaseUrl, {
    en: 'An external PostgreSQL. Without it, Yakan runs its embedded database.',
    ja: '外部の PostgreSQL です。省略すると組み込みデータベースを使います。',
  }),
  listen: setting('YAKAN_LISTEN', '127.0.0.1', address, {
    en: "The manager's address. Anything but loopback needs a certificate, or `YAKAN_ALLOW_PLAIN_HTTP`.",
    ja: 'マネージャーが待ち受けるアドレスです。ループバック以外には、証明書または `YAKAN_ALLOW_PLAIN_HTTP` が必要です。',
  }),
  port: setting('YAKAN_PORT', 22252, integer(0, 65535), {
    en: "The manager's port. `0` takes a free one, which local commands find through the home.",
    ja: 'マネージャーのポートです。`0` にすると空いているポートを使い、同じホストのコマンドはホームからポートを調べます。',
  }),
  allowPlainHttp: setting('YAKAN_ALLOW_PLAIN_HTTP', 'no', oneOf('yes', 'no'), {
    en: '`yes` accepts that tokens and job commands cross the network unencrypted.',
    ja: '`yes` にすると、トークンやジョブのコマンドが暗号化されずにネットワークを流れることを許可します。',
  }),
  certificateFile: setting('YAKAN_TLS_CERT', undefined, absolutePath, {
    en: 'A PEM file with your own certificate, in place of the one that `yakan certificate` makes.',
    ja: '`yakan certificate` で作成した証明書の代わりに使う、PEM 形式の証明書ファイルです。',
  }),
  certificateKeyFile: setting('YAKAN_TLS_KEY', undefined, absolutePath, {
    en: 'A PEM file with the private key of `YAKAN_TLS_CERT`.',
    ja: '`YAKAN_TLS_CERT` の秘密鍵を収めた PEM 形式のファイルです。',
  }),
  secretKeyFile: setting('YAKAN_SECRET_KEY_FILE', undefined, absolutePath, {
    en: "A file with the key of stored secrets, in place of the home's. Use it for a home that does not last, as in a container.",
    ja: '保存する秘密情報の暗号鍵を収めたファイルで、ホームの鍵の代わりに使います。コンテナなど、ホームが残らない環境で設定します。',
  }),
  advertisedUrl: setting('YAKAN_ADVERTISED_URL', undefined, managerUrl, {
    en: "How the agents and commands of a standby's home reach this manager. Without it, they use the listening address, or else the host's name.",
    ja: '待機系のホームのエージェントとコマンドが、このマネージャーに接続する URL です。省略すると待ち受けアドレスまたはホスト名を使います。',
  }),
  leaseSeconds: setting('YAKAN_LEASE_SECONDS', 6, integer(1, 3600), {
    en: 'Seconds that the manager may be silent before a standby takes over.',
    ja: 'マネージャーの応答が途絶えてから、待機系が引き継ぐまでの秒数です。',
  }),
  transferDir: setting('YAKAN_TRANSFER_DIR', undefined, absolutePath, {
    en: "A folder on the manager's host, outside the home, from which every user's jobs may take transfer files.",
    ja: 'すべてのユーザーのジョブが転送ファイルを取り出せる、マネージャーのホスト上のフォルダーです。ホームの外に置きます。',
  }),
};

export const LOG_SETTINGS = {
  logLevel: setting('YAKAN_LOG_LEVEL', 'info', oneOf('info', 'warn', 'error'), {
    en: 'The least level that the logs of the manager and the agent record.',
    ja: 'マネージャーとエージェントのログに記録する最低のレベルです。',
  }),
  schedulerLogDir: setting('YAKAN_SCHEDULER_LOG_DIR', undefined, absolutePath, {
    en: "Where `ajs-log1.log` is written, such as `/var/opt/jp1ajs2/log`. Without it, the home's `log` is used.",
    ja: '`ajs-log1.log` の出力先です（例: `/var/opt/jp1ajs2/log`）。省略するとホームの `log` に出力します。',
  }),
};
