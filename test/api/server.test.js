import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { serve } from '../../app/api/server';
import { Workbench } from '../../app/api/workbench';

const server = await serve(new Workbench(), 0);
const { port, search, hostname } = new URL(server.address);
afterAll(() => server.close());

async function ask(path, headers = {}, method = 'GET') {
  const [response] = await once(request({ host: '127.0.0.1', port, path, headers, method }).end(), 'response');
  return response.resume();
}

test('the printed address is on loopback, and its token sets a cookie that scripts cannot read', async () => {
  const { statusCode, headers } = await ask(`/${search}`);
  expect([hostname, statusCode]).toEqual(['127.0.0.1', 200]);
  expect(headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Strict/);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self'/);
  expect((await ask('/api/state', { Cookie: headers['set-cookie'][0].split(';')[0] })).statusCode).toBe(200);
});

test.each([
  ['no token', '/api/state', {}, 401],
  ['no token for the page', '/', {}, 401],
  ['a wrong token', `/api/state?token=${'0'.repeat(48)}`, {}, 401],
  ['another host', `/api/state${search}`, { Host: 'tomomech.example' }, 403],
  ['another origin', `/api/state${search}`, { Origin: 'http://tomomech.example' }, 403],
  ['another port of this machine as origin', `/api/state${search}`, { Origin: 'http://127.0.0.1:1' }, 403],
  ['a file outside the page', `/..%2f..%2fpackage.json${search}`, {}, 404],
])('%s is refused', async (_, path, headers, status) => {
  expect((await ask(path, headers)).statusCode).toBe(status);
});

test('a dropped file cannot leave its folder', async () => {
  expect((await ask(`/api/uploads${search}&name=../escaped.tif`, {}, 'PUT')).statusCode).toBe(400);
});

test('a port in use is named', async () => {
  await expect(serve(new Workbench(), Number(port))).rejects.toThrow(`The port ${port} is in use`);
});
