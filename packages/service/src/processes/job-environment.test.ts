import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { homeAt } from '../home/home.ts';
import { packageVersion } from '../home/package-root.ts';
import { prepareHome } from '../home/prepare-home.ts';
import { readSettings } from '../settings/settings.ts';
import { inheritedJobEnvironment, installCommands, serviceJobEnvironment } from './job-environment.ts';

describe('the environment of a job', () => {
  const home = homeAt(join(createTestFolder(), "it's 夜間"));
  const env = {
    PATH: '/opt/bin:.:/bin',
    LANG: 'ja_JP.UTF-8',
    TZ: 'JST-9',
    API_KEY: 'secret',
    YAKAN_URL: 'http://127.0.0.1:1',
    YAKAN_TOKEN: 'token',
    YAKAN_HOME: '/elsewhere',
  };

  it('is small under a service', () => {
    expect(serviceJobEnvironment(home, readSettings(home, env), env)).toEqual({
      PATH: `${home.dir}/bin:/opt/bin:/bin`,
      LANG: 'ja_JP.UTF-8',
      TZ: 'JST-9',
      YAKAN_HOME: home.dir,
    });
  });

  it("is the caller's under a private service, and leads back to that service", () => {
    expect(inheritedJobEnvironment(home, env)).toEqual({
      PATH: `${home.dir}/bin:/opt/bin:.:/bin`,
      LANG: 'ja_JP.UTF-8',
      TZ: 'JST-9',
      API_KEY: 'secret',
      YAKAN_HOME: home.dir,
    });
  });

  it('has the commands of this installation, with no Node on the PATH', () => {
    prepareHome(home);
    installCommands(home);
    const options = { env: inheritedJobEnvironment(home, { PATH: '/nowhere' }), encoding: 'utf8' } as const;
    expect(execFileSync('/bin/sh', ['-c', 'yakan --version'], options)).toBe(`${packageVersion()}\n`);
  });
});
