/** `node:http` on the simulated network. */
import { EventEmitter } from 'node:events';
import { scene } from '../scene.ts';

export class Agent {
  destroy(): void {}
}

export function request(address: string, { headers, signal }, onResponse) {
  const url = new URL(address);
  const closing = new AbortController();
  const abort = () => closing.abort(signal.reason);
  let silence: NodeJS.Timeout | undefined;
  return Object.assign(new EventEmitter(), {
    setTimeout(ms: number, onSilence: () => void) {
      silence = setTimeout(onSilence, ms);
    },
    destroy: (error: Error) => closing.abort(error),
    async end(body: string) {
      signal?.addEventListener('abort', abort);
      try {
        signal?.throwIfAborted();
        const sent = { path: url.pathname, headers, body };
        const answer = await scene.network.send(url.hostname, sent, closing.signal, true);
        const response = Object.assign(new EventEmitter(), {
          statusCode: answer.status,
          setEncoding: () => response,
          async *[Symbol.asyncIterator]() {
            yield answer.body;
          },
        });
        onResponse(response);
        response.emit('data', answer.body);
        response.emit('end');
      } catch (error) {
        this.emit('error', error);
      } finally {
        clearTimeout(silence);
        signal?.removeEventListener('abort', abort);
        this.emit('close');
      }
    },
  });
}

export function createServer(_limits, listener) {
  const serve = ({ path, headers, body }, clientGone: AbortSignal) =>
    new Promise((resolve) => {
      const request = Object.assign(new EventEmitter(), {
        url: path,
        headers,
        text: body,
        resume() {
          queueMicrotask(() => request.emit('end'));
          return request;
        },
      });
      const close = () => {
        response.isClosed = true;
        response.emit('close');
      };
      const response = Object.assign(new EventEmitter(), {
        isClosed: clientGone.aborted,
        writeHead: (status: number) => (response.status = status),
        end(text: string) {
          resolve({ status: response.status, body: text });
          close();
        },
      });
      clientGone.addEventListener('abort', close);
      listener(request, response);
    });
  let stopListening;
  return Object.assign(new EventEmitter(), {
    listen() {
      stopListening = scene.network.listen(serve);
      queueMicrotask(() => this.emit('listening'));
      return this;
    },
    address: () => ({ port: 80 }),
    close() {
      stopListening();
      return { closeAllConnections() {} };
    },
  });
}
