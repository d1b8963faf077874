import { finish, receiveParameters } from '../built-in.ts';
import type { MailParameters } from './parameters.ts';
import { sendMail } from './send-mail.ts';

process.title = 'yakan-mail-job';
void sendMail(receiveParameters() as MailParameters).then(finish);
