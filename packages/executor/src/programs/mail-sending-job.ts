import { finish, receiveParameters } from '../jobs/built-in.ts';
import type { MailParameters } from '../jobs/mail/parameters.ts';
import { sendMail } from '../jobs/mail/send-mail.ts';

process.title = 'yakan-mail-job';
void sendMail(receiveParameters() as MailParameters).then(finish);
