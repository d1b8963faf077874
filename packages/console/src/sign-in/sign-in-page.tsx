import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Brand, LanguageButton } from '../parts/brand.tsx';
import { Button } from '../parts/button.tsx';
import { TextField } from '../parts/fields.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { signIn } from './sign-in.ts';

/** It stands in for whatever the URL names, so a link from a colleague still leads there afterwards. */
export function SignInPage({ linkError }: { linkError: unknown }): ReactNode {
  const say = useSay();
  const [user, setUser] = useState('');
  const [password, setPassword] = useState('');
  const attempt = useMutation({ mutationFn: signIn, gcTime: 0 });
  const title = say({ en: 'Sign in', ja: 'サインイン' });
  return (
    <main className="sign-in">
      <title>{`${title} · Yakan`}</title>
      <div className="row">
        <Brand />
        <span className="push">
          <LanguageButton />
        </span>
      </div>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          attempt.mutate({ user, password });
        }}
      >
        <h1>{title}</h1>
        <ErrorNotice error={attempt.isIdle ? linkError : attempt.error} />
        <TextField
          label={say({ en: 'User name', ja: 'ユーザー名' })}
          value={user}
          onChange={setUser}
          autoComplete="username"
          autoCapitalize="none"
          autoFocus
          required
        />
        <TextField
          label={say({ en: 'Password', ja: 'パスワード' })}
          value={password}
          onChange={setPassword}
          type="password"
          autoComplete="current-password"
          required
        />
        <Button type="submit" look="primary" disabled={attempt.isPending}>
          {title}
        </Button>
        <p className="soft small">
          {say({
            en: 'No password? On the manager’s host, this prints a link that signs you in: ',
            ja: 'パスワードがない場合は、マネージャーのホストで次のコマンドを実行すると、サインイン用のリンクが表示されます: ',
          })}
          <code>yakan&nbsp;console</code>
        </p>
      </form>
    </main>
  );
}
