import type { ReactNode } from 'react';
import { useLanguage } from '../words/language.ts';
import { languageChoice } from '../words/preferences.ts';
import { Button } from './button.tsx';

export function Brand(): ReactNode {
  return <span className="brand">Yakan</span>;
}

/** Names the other language in that language, for whoever cannot read this one. */
export function LanguageButton(): ReactNode {
  const other = useLanguage() === 'ja' ? 'en' : 'ja';
  return (
    <Button look="quiet" lang={other} onClick={() => languageChoice.set(other)}>
      {other === 'ja' ? '日本語' : 'English'}
    </Button>
  );
}
