/** An entry of its own, so that reading the settings loads no other part of the agent. */
import { integer, oneOf } from '@yakan/core-model';
import { absolutePath, setting, type ValuesOf } from '@yakan/system/settings/setting.ts';
import type { AgentOptions } from './agent.ts';

export const AGENT_SETTINGS = {
  jobShell: setting('YAKAN_JOB_SHELL', undefined, absolutePath, {
    en: "A shell that runs jobs without login scripts. Without it, jobs run in their user's login shell.",
    ja: 'ログインスクリプトを読まずにジョブを実行するシェルです。省略すると実行ユーザーのログインシェルを使います。',
  }),
  maxOutputMb: setting('YAKAN_MAX_OUTPUT_MB', 2048, integer(1, 1_048_576), {
    en: 'MiB that the agent keeps of each output stream of an attempt.',
    ja: 'ジョブの 1 回の実行について、標準出力と標準エラー出力をそれぞれ保存する上限（MiB）です。',
  }),
  transferDecoding: setting('YAKAN_TRANSFER_DECODING', 'yes', oneOf('yes', 'no'), {
    en: 'Whether HTTP connection jobs store a chunked reply decoded.',
    ja: 'HTTP 接続ジョブがチャンク形式の応答をデコードして保存するかどうかです。',
  }),
};

export function agentOptionsOf({
  jobShell,
  maxOutputMb,
  transferDecoding,
}: ValuesOf<typeof AGENT_SETTINGS>): Pick<AgentOptions, 'jobShell' | 'maxOutputBytes' | 'decodesChunks'> {
  return { jobShell, maxOutputBytes: maxOutputMb * 1024 * 1024, decodesChunks: transferDecoding === 'yes' };
}
