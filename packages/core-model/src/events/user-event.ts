import type { Message } from '../errors/message.ts';
import { shiftJisLength } from '../text/encodings.ts';
import { EXTENDED_ATTRIBUTE_NAME, formatEventId, isUserEventId, type NewEvent } from './event.ts';

const MOST_MESSAGE_BYTES = 1023;
const MOST_ATTRIBUTES = 100;
const MOST_ATTRIBUTE_BYTES = 10_000;

/** JP1's limits on what a command or a job may send. */
export function whyNotSendable(event: Pick<NewEvent, 'id' | 'message' | 'attributes'>): Message | undefined {
  const { id, message, attributes } = event;
  if (!isUserEventId(id)) {
    return {
      en: `the event ID ${formatEventId(id)} is outside 0 to 1FFF and 7FFF8000 to 7FFFFFFF`,
      ja: `イベント ID ${formatEventId(id)} が 0～1FFF、7FFF8000～7FFFFFFF の範囲にありません`,
    };
  }
  if (shiftJisLength(message) > MOST_MESSAGE_BYTES) {
    return {
      en: `the message is longer than ${MOST_MESSAGE_BYTES} bytes`,
      ja: `メッセージが ${MOST_MESSAGE_BYTES} バイトを超えています`,
    };
  }
  const names = Object.keys(attributes);
  if (
    names.length > MOST_ATTRIBUTES ||
    shiftJisLength(Object.values(attributes).join('')) > MOST_ATTRIBUTE_BYTES
  ) {
    return {
      en: `there are more than ${MOST_ATTRIBUTES} extended attributes, or their values exceed ${MOST_ATTRIBUTE_BYTES} bytes`,
      ja: `拡張属性が ${MOST_ATTRIBUTES} 個、または値の合計が ${MOST_ATTRIBUTE_BYTES} バイトを超えています`,
    };
  }
  const badName = names.find((name) => !EXTENDED_ATTRIBUTE_NAME.test(name));
  if (badName === undefined) return undefined;
  return {
    en: `the attribute name ${JSON.stringify(badName)} is not a capital followed by up to 31 capitals, digits and _`,
    ja: `拡張属性名 ${JSON.stringify(badName)} が、英大文字で始まる 32 文字以内の英大文字、数字、_ ではありません`,
  };
}
