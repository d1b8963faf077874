import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';

export async function printConsoleLink(json: boolean): Promise<void> {
  // Of several managers, the one that answers is the active one.
  let manager: URL | undefined;
  const client = createClient(process.env, undefined, (from) => (manager = from));
  const { path, expiresAt } = await client.call('console/link', {});
  const url = new URL(path, manager).href;
  if (json) {
    printJson({ url, expiresAt });
    return;
  }
  printLines([url]);
  const until = expiresAt.slice(11, 16);
  printNote(
    say({
      en: `Open it in a browser by ${until}. It works once, and signs in with your rights.`,
      ja: `${until} までにブラウザーで開いてください。リンクは 1 回だけ有効で、あなたの権限でサインインします。`,
    }),
  );
}
