import { currentProcess } from '../world/process.ts';

export const hostname = () => currentProcess().machine.name;
export const userInfo = () => ({ username: 'yakan', homedir: '/', shell: '/bin/sh' });
export const getPriority = () => 0;
export const setPriority = () => undefined;
