import type { CommandGroup } from '../../packages/cli/src/arguments/declaration.ts';
import type { Message } from '../../packages/core-model/src/index.ts';

interface Group {
  readonly title: Message;
  /** The commands of JP1 that Yakan knows of and lacks. JP1 has still more. */
  readonly missing: readonly string[];
}

/** In the order of the reference. */
export const GROUPS: Readonly<Record<CommandGroup | 'windows', Group>> = {
  running: { title: { en: 'Running jobnets', ja: 'ジョブネットの実行' }, missing: [] },
  definitions: { title: { en: 'Definitions', ja: '定義' }, missing: [] },
  transfer: { title: { en: 'Backup and transfer', ja: 'バックアップと移送' }, missing: [] },
  services: {
    title: { en: 'Services and logs', ja: 'サービスとログ' },
    missing: ['jajs_status', 'ajsprofalter', 'jajs_start.cluster', 'jajs_stop.cluster'],
  },
  agents: { title: { en: 'Agents', ja: 'エージェント' }, missing: ['ajsagtprint', 'ajsagtcheck'] },
  'submit-jobs': {
    title: { en: 'Submit jobs', ja: 'サブミットジョブ' },
    missing: ['jpqqueshow', 'jpqqueopen', 'jpqqueclose', 'jpqagtshow', 'jpqagtlink'],
  },
  events: { title: { en: 'Events', ja: 'イベント' }, missing: ['jevstart', 'jevstop', 'jpomanevshow'] },
  base: {
    title: { en: 'JP1/Base', ja: 'JP1/Base' },
    missing: [
      'jbs_spmd',
      'jbs_spmd_stop',
      'jbs_spmd_reload',
      'jbs_start',
      'jbs_stop',
      'jbsadduser',
      'jbsaclreload',
      'jbsrmacl',
      'jbsmkumap',
      'jbssetumap',
      'jbsgetumap',
    ],
  },
  im: { title: { en: 'JP1/IM', ja: 'JP1/IM' }, missing: ['jcamakea', 'jcadefconv', 'jcochstat'] },
  windows: { title: { en: 'Windows only', ja: 'Windows 専用' }, missing: ['jp1exec', 'jp1exit', 'jimmail'] },
};

export const MISSING_COMMANDS = Object.values(GROUPS).flatMap(({ missing }) => missing);
