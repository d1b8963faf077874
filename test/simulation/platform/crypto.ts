import { world } from '../world/world.ts';

export { createHash, createHmac, timingSafeEqual } from 'node:crypto';

export const randomBytes = (size: number) =>
  Buffer.from(Array.from({ length: size }, () => world.dice.between(0, 255)));
export const randomUUID = () => randomBytes(16).toString('hex');

// No simulated job uses its token, and real signatures would take a tenth of the time.
export const createPrivateKey = () => undefined;
export const createPublicKey = () => ({ export: () => 'key' });
export const sign = () => Buffer.from('signature');
