import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';

const agent = new Agent({ keepAlive: true });

/** Posts JSON to a manager and gives the answer. It throws unless that is a success. */
export function poster(url, token) {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return async (route, body, signal) => {
    const response = await new Promise((resolve, reject) => {
      request(url + route, { method: 'POST', agent, headers, signal }, resolve)
        .on('error', reject)
        .end(JSON.stringify(body));
    });
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(`${route} gave ${response.statusCode}: ${answer}`);
    return JSON.parse(answer);
  };
}
