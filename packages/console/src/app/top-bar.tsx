import { useMutation } from '@tanstack/react-query';
import { LogOut, SunMoon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useNow } from '../api/manager-time.ts';
import { useCan, useSession } from '../api/session.ts';
import { Brand, LanguageButton } from '../parts/brand.tsx';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { SelectField } from '../parts/fields.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { signOut } from '../sign-in/sign-in.ts';
import { useSay } from '../words/language.ts';
import { toggleTheme } from '../words/preferences.ts';
import { useTimes } from '../words/times.ts';
import { PAGES } from './pages.ts';

export function TopBar(): ReactNode {
  const say = useSay();
  const can = useCan();
  const [location, navigate] = useLocation();
  const { user, service, services } = useSession();
  const leaving = useMutation({ mutationFn: signOut });
  // A run is reached from Tonight.
  const section = `/${location.split('/')[1] ?? ''}`.replace('/runs', '/');
  const signOutWords = say({ en: 'Sign out', ja: 'サインアウト' });
  return (
    <header className="top-bar">
      <Brand />
      <nav aria-label={say({ en: 'Pages', ja: 'ページ' })}>
        {PAGES.flatMap(({ nav }) => (nav && can(nav.needs) ? nav : [])).map(({ href, words, icon: Icon }) => (
          <Link key={href} href={href} aria-current={href === section ? 'page' : undefined}>
            <Icon aria-hidden />
            {say(words)}
          </Link>
        ))}
      </nav>
      <div className="row push">
        {services.length > 1 && (
          <SelectField
            compact
            label={say({ en: 'Scheduler service', ja: 'スケジューラーサービス' })}
            value={service}
            options={services.map(({ name }) => [name, name])}
            onChange={(name) => navigate(`~/s/${name}/`)}
          />
        )}
        <WallClock />
        <LanguageButton />
        <Button
          look="quiet"
          icon={SunMoon}
          label={say({ en: 'Light or dark', ja: 'ライト／ダーク切り替え' })}
          onClick={toggleTheme}
        />
        <span className="clip">{user}</span>
        <Button look="quiet" icon={LogOut} label={signOutWords} onClick={() => leaving.mutate()} />
      </div>
      {leaving.error && (
        <Dialog title={signOutWords} onClose={leaving.reset}>
          <ErrorNotice error={leaving.error} />
        </Dialog>
      )}
    </header>
  );
}

function WallClock(): ReactNode {
  const { zone } = useSession();
  return (
    <span className="wall-clock">
      <span className="strong">{useTimes().clock(useNow())}</span> <span className="soft small">{zone}</span>
    </span>
  );
}
