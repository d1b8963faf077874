import { type Macros, shiftJisLength, YakanError } from '@yakan/core-model';
import type { CommandAction, MailAction, WebhookAction } from './rule.ts';
import { joinTemplate, percentEncode, type Template, valueOf, type Values } from './template.ts';

const LONGEST_COMMAND_BYTES = 4096;

export interface RenderedCommand {
  /** Shell code in which each variable has become a macro variable, so that its value stays data. */
  readonly text: string;
  readonly macros: Macros;
  readonly host?: string;
  readonly user?: string;
  readonly environmentFile?: string;
}

export interface RenderedWebhook {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

export interface RenderedMail {
  readonly to: readonly string[];
  readonly subject: string;
  readonly text: string;
}

export function renderCommand(action: CommandAction, values: Values): RenderedCommand {
  const bytes = shiftJisLength(fill(action.command, values, oneLine));
  if (bytes > LONGEST_COMMAND_BYTES) {
    throw new YakanError('limit-exceeded', {
      en: `With its variables replaced the command has ${bytes} bytes; the limit is ${LONGEST_COMMAND_BYTES}.`,
      ja: `変数を置換したコマンドが ${bytes} バイトあります。上限は ${LONGEST_COMMAND_BYTES} バイトです。`,
    });
  }
  const macros: Record<string, string> = {};
  const withMacros = (template: Template): string =>
    joinTemplate(template, (variable) => {
      const name = ['AJS2', variable.name.replace(/\W/g, '.'), ...variable.encodings].join('_');
      macros[name] = oneLine(valueOf(variable, values));
      return `?${name}?`;
    });
  return {
    text: withMacros(action.command),
    environmentFile: action.environmentFile && withMacros(action.environmentFile),
    macros,
    host: action.host && fill(action.host, values, oneLine),
    user: action.user && fill(action.user, values, oneLine),
  };
}

export function renderWebhook(
  { method, url, headers, body }: WebhookAction,
  values: Values,
): RenderedWebhook {
  const address = joinTemplate(url, (variable) => {
    const value = valueOf(variable, values);
    return variable.encodings.includes('URLENC') ? value : percentEncode(value);
  });
  // No escape keeps a client from resolving these.
  if (/^[^?#]*\/\.\.?([/?#]|$)/.test(address)) {
    throw new YakanError('bad-argument', {
      en: 'With its variables replaced, the path of the URL has a part that is . or ..',
      ja: '変数を置換した URL のパスに . または .. が含まれています。',
    });
  }
  const headerValue = (value: string): string => oneLine(value).replace(/[^ -~]+/g, percentEncode);
  return {
    method,
    url: address,
    headers: Object.fromEntries(headers.map(([name, value]) => [name, fill(value, values, headerValue)])),
    body: body && fill(body, values, (value) => JSON.stringify(value).slice(1, -1)),
  };
}

export function renderMail({ to, subject, text }: MailAction, values: Values): RenderedMail {
  return { to, subject: fill(subject, values, oneLine), text: fill(text, values, (value) => value) };
}

function fill(template: Template, values: Values, escape: (value: string) => string): string {
  return joinTemplate(template, (variable) => escape(valueOf(variable, values)));
}

/** Control characters other than the tab become spaces, as in JP1. */
function oneLine(value: string): string {
  return value.replace(/[^\P{Cc}\t]/gu, ' ');
}
