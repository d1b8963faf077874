import type { Message } from '@yakan/core-model';
import type { Api } from '@yakan/server';

export const HOST_STATES: Record<Api['hosts/list']['response']['hosts'][number]['state'], Message> = {
  connected: { en: 'connected', ja: '接続中' },
  disconnected: { en: 'disconnected', ja: '未接続' },
  'not-joined': { en: 'not joined', ja: '未参加' },
  revoked: { en: 'revoked', ja: '取り消し済み' },
};
