import './frame.css';
import type { ReactNode } from 'react';
import { Redirect, Route, Router, Switch } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { sessionKey } from '../api/session-key.ts';
import { SessionContext } from '../api/session.ts';
import { useStoredValue } from '../api/stored-value.ts';
import { Answer, Loading } from '../parts/states.tsx';
import { SignInPage } from '../sign-in/sign-in-page.tsx';
import { useLinkSignIn } from '../sign-in/sign-in.ts';
import { Frame } from './frame.tsx';

export function App(): ReactNode {
  const key = useStoredValue(sessionKey);
  const link = useLinkSignIn();
  if (link.isUnderWay) return <Loading />;
  return key === null ? <SignInPage linkError={link.error} /> : <SignedIn key={key} />;
}

function SignedIn(): ReactNode {
  const session = useOperation('console/session', {}, { follows: 'definitions', everyMs: 60_000 });
  return (
    <Answer of={session}>
      {(known) => (
        <Switch>
          <Route path="/s/:service/*?">
            {({ service }) => (
              <SessionContext key={service} value={{ ...known, service }}>
                <Router base={`/s/${service}`}>
                  <Frame />
                </Router>
              </SessionContext>
            )}
          </Route>
          <Redirect replace to={`/s/${known.services[0]?.name ?? ''}/`} />
        </Switch>
      )}
    </Answer>
  );
}
