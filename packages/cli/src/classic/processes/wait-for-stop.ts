import { YakanError } from '@yakan/core-model';
import type { Client } from '@yakan/service/client/client.ts';

export async function waitForStop(client: Client, service: string | undefined): Promise<void> {
  const { outcome } = await client.call('services/wait', { service });
  if (outcome === 'stopped') return;
  throw new YakanError('wrong-state', {
    en: 'The scheduler service is running: the stop was withdrawn, or it has been started again.',
    ja: '停止要求が取り消されたか再起動されたため、スケジューラーサービスは動作しています。',
  });
}
