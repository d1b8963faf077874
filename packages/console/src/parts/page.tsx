import { Fragment, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';

interface PageProps {
  /** The heading, and the title of the browser's tab. */
  readonly title: string;
  /** Above the heading. */
  readonly trail?: ReactNode;
  /** Beside the heading. */
  readonly head?: ReactNode;
  /** It takes the window's height, and a `card fills` in it scrolls in its place. */
  readonly fills?: boolean;
  readonly children?: ReactNode;
}

export function Page({ title, trail, head, fills, children }: PageProps): ReactNode {
  return (
    <div className={fills ? 'page fills' : 'page'}>
      <title>{`${title} · Yakan`}</title>
      <header>
        {trail}
        <div className="page-head">
          <h1>{title}</h1>
          {head}
        </div>
      </header>
      {children}
    </div>
  );
}

/** Views of one thing, each with its own URL. */
export function Tabs(props: {
  label: string;
  tabs: readonly (readonly [href: string, words: string])[];
}): ReactNode {
  const [location] = useLocation();
  return (
    <nav className="tabs" aria-label={props.label}>
      {props.tabs.map(([href, words]) => (
        <Link key={words} href={href} aria-current={href.split('?')[0] === location ? 'page' : undefined}>
          {words}
        </Link>
      ))}
    </nav>
  );
}

/** Names with their values. One without a value is left out. */
export function Facts({
  facts,
}: {
  facts: readonly (readonly [name: string, value: ReactNode])[];
}): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([name, value]) =>
        value || value === 0 ? (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ) : null,
      )}
    </dl>
  );
}
