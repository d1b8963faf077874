import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, shellJob } from '../support/definitions.ts';
import { TestService } from '../support/service.ts';
import { mayMount, mountSmallDisk } from './small-disk.ts';

(mayMount({ forDatabase: true }) ? it : it.skip)(
  'names a full disk under the database, and goes on once there is room',
  async () => {
    const disk = await mountSmallDisk({ forDatabase: true });
    const service = await TestService.create({ embedded: true });
    mkdirSync(service.home, { mode: 0o700 });
    symlinkSync(disk.dir, join(service.home, 'database'));
    const nets = Array.from({ length: 300 }, (_, n) => net(`n${n}`, shellJob('j', `echo ${n}`)));
    writeFileSync(join(service.workDir, 'nets.def'), nets.join(''));
    const full = expect.stringContaining("The database's disk is full");
    try {
      await service.succeed('yakan', ['start']);
      disk.fill();
      expect(await service.run('ajsdefine', ['nets.def'])).toMatchObject({ exitCode: 32, stderr: full });
      expect(await service.status()).toMatchObject({
        running: false,
        problems: expect.arrayContaining([full]),
      });
      expect(await service.run('yakan', ['start'])).toMatchObject({ exitCode: 1, stderr: full });

      disk.free();
      await service.succeed('yakan', ['start']);
      await service.succeed('ajsdefine', ['nets.def']);
    } finally {
      await service.stop();
      await disk.unmount();
    }
  },
);
