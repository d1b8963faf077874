import { createClient } from '../client/client.ts';
import { findManager } from '../client/manager-address.ts';
import { say } from '../terminal/language.ts';
import { printJson, printLines, printNote } from '../terminal/output.ts';

export async function printConsoleLink(json: boolean): Promise<void> {
  const { path, expiresAt } = await createClient().call('console/link', {});
  const url = new URL(path, findManager(process.env).url).href;
  if (json) return printJson({ url, expiresAt });
  printLines([url]);
  const until = expiresAt.slice(11, 16);
  printNote(
    say({
      en: `Open it in a browser by ${until}. It works once, and signs in with your rights.`,
      ja: `${until} までにブラウザーで開いてください。リンクは 1 回だけ有効で、あなたの権限でサインインします。`,
    }),
  );
}
