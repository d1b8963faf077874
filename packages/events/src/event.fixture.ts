import { instant, type Jp1Event } from '@yakan/core-model';

export function anEvent(changes: Partial<Jp1Event> = {}): Jp1Event {
  return {
    serial: 7,
    id: 0x1a,
    issuedAt: instant(Date.parse('2027-05-01T02:00:00.500+09:00')),
    arrivedAt: instant(Date.parse('2027-05-01T02:00:01+09:00')),
    source: { host: 'db01', address: '192.0.2.1', user: 'batch', userId: 500, processId: 42 },
    message: 'file sales_0501.csv arrived',
    attributes: { SEVERITY: 'Warning', OBJECT_NAME: '売上' },
    ...changes,
  };
}
