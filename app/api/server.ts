// The application for a browser on this machine. Other sites and other users of the machine must not reach it.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono, type MiddlewareHandler } from 'hono';
import { getCookie } from 'hono/cookie';
import { InputError } from '../common/errors';
import { errorCode } from '../system/files';
import { createApp } from './app';
import type { Workbench } from './workbench';

/** Any port, since a tunnel may arrive through another. A rebound DNS name still fails. */
const loopbackHost = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

function guard(token: string): MiddlewareHandler {
  const isToken = (given = ''): boolean =>
    Buffer.byteLength(given) === token.length && timingSafeEqual(Buffer.from(given), Buffer.from(token));
  // Cookies ignore ports, so each server needs a name of its own.
  const cookie = `tomomech-${randomBytes(4).toString('hex')}`;
  return async (context, next) => {
    const [host = '', origin] = [context.req.header('Host'), context.req.header('Origin')];
    const fromElsewhere =
      (origin !== undefined && origin !== `http://${host}`) || context.req.header('Sec-Fetch-Site') === 'same-site';
    if (!loopbackHost.test(host) || fromElsewhere) return context.text('Tomomech answers only its own page.', 403);
    const inAddress = isToken(context.req.query('token'));
    if (
      !inAddress &&
      !isToken(getCookie(context, cookie)) &&
      !isToken(context.req.header('Authorization')?.replace(/^Bearer /, ''))
    ) {
      return context.text('Open the whole address that "tomomech serve" printed, with its token.', 401);
    }
    await next();
    if (inAddress) context.header('Set-Cookie', `${cookie}=${token}; Path=/; HttpOnly; SameSite=Strict`);
    return undefined;
  };
}

export async function serve(workbench: Workbench, port: number): Promise<{ address: string; close(): void }> {
  const token = randomBytes(24).toString('hex');
  const app = new Hono().use(guard(token)).route('/', createApp(workbench));
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  // A dropped scan may take long to arrive.
  const server = createServer({ requestTimeout: 0 }, (request, response) => void listener(request, response));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'is closed to this user';
    throw new InputError('port', `The port ${port} ${cause}. Choose another with --port.`);
  });
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}
