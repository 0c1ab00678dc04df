import { ROLES } from '@talkpath/access';
import { LIVE_PATH } from '@talkpath/live-view';
import { copyFileSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import type { TLSSocket } from 'node:tls';
import { WebSocket } from 'ws';
import { scratchFolder } from '../../../../test/support/cli';
import { query } from '../../../../test/support/postgres';
import { until } from '../../../../test/support/until';
import { openCertificates } from '../../../cli/src/cluster/certificates';
import { type Ask, sharedAdmin } from '../../test/shared-admin';

const rig = sharedAdmin();
const folder = scratchFolder();
const { ask, send } = rig;
const ANY = { 'if-match': '*' };

async function statusOf(line: string, options?: Ask): Promise<number> {
  const response = await send(line, options);
  await response.body?.cancel();
  return response.status;
}

async function openSession(body: object, options?: Ask) {
  const answer = await ask('POST session', { as: null, body, ...options });
  const cookie = answer.headers.get('set-cookie') ?? '';
  return { ...answer, cookie, browser: { as: null, headers: { cookie: cookie.split(';')[0] } } };
}

/** Resolves, once the stream is open, to a function that says whether it has ended. */
async function openStream(options: Ask): Promise<() => boolean> {
  const response = await send(`GET ${LIVE_PATH}`, options);
  expect(response.status).toBe(200);
  let ended = false;
  void response.body?.pipeTo(new WritableStream()).then(
    () => (ended = true),
    () => (ended = true),
  );
  return () => ended;
}

/** The lowest role for each route. It is written here again so that a slip in a route's own rule shows. */
const POLICY: [RegExp, (typeof ROLES)[number] | 'anyone'][] = [
  [/^GET \/(healthz|readyz|metrics|api\/v1\/openapi.json)$|^POST \S+\/session$/, 'anyone'],
  [/ \/api\/v1\/session/, 'viewer'],
  [/ \/api\/v1\/(users|tokens|audit|system)/, 'administrator'],
  [/ \/api\/v1\/instruments\S+\/recording$/, 'administrator'],
  [/^GET \/api\/v1\/recordings|^\w+ \/api\/v1\/demo/, 'dispatcher'],
  [/^GET /, 'viewer'],
  [/./, 'administrator'],
];

describe('every route of the running app', () => {
  const lines = () => [
    ...new Set(rig.admin.routes.map(({ method, path }) => `${method.toUpperCase()} ${path}`)),
  ];

  it('admits just the roles that it should', async () => {
    const users = [null, { headers: { authorization: `Bearer tpt_${'a'.repeat(43)}` } }];
    for (const role of ROLES) users.push(await rig.addUser({ role }));
    const [seen, wanted]: Record<string, string[]>[] = [{}, {}];
    expect(lines().length).toBeGreaterThan(60);
    for (const line of lines()) {
      const [, lowest] = POLICY.find(([pattern]) => pattern.test(line));
      wanted[line] = users.map((_, at) =>
        lowest === 'anyone' || at - 2 >= ROLES.indexOf(lowest) ? 'admitted' : at < 2 ? '401' : '403',
      );
      seen[line] = [];
      for (const as of users) {
        // With no body, and a key that names nothing, no request changes anything.
        const status = await statusOf(line.replace(/:\w+/g, '0'), { as });
        seen[line].push([401, 403, 500].includes(status) ? String(status) : 'admitted');
      }
    }
    expect(seen).toEqual(wanted);
  });

  it('is in the OpenAPI document, with the shape of its answer', async () => {
    const { paths } = (await ask('GET openapi.json', { as: null })).body;
    const operations = Object.entries<object>(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({
        line: `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`,
        ...operation,
      })),
    );
    expect(operations.map(({ line }) => line).sort()).toEqual(lines().sort());
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
    const shapeless = operations.filter(
      ({ responses }) => !responses[204] && !(responses[200] ?? responses[201])?.content,
    );
    expect(shapeless.map(({ line }) => line)).toEqual([]);
    expect(paths['/api/v1/radios'].post.requestBody.content['application/json'].schema).toMatchObject({
      required: ['id'],
      properties: { id: { type: 'integer', maximum: 65519 } },
    });
  });
});

it("holds the console's WebSocket to the same rules", async () => {
  const handshake = (headers: object) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://${rig.admin.address}/api/v1/console`, { headers: { ...headers } });
      socket.on('open', () => (resolve(101), socket.close()));
      socket.on('error', ({ message }) => resolve(Number(/\d{3}$/.exec(message))));
    });
  const statuses = [await handshake({})];
  for (const role of ROLES) statuses.push(await handshake((await rig.addUser({ role })).headers));
  statuses.push(await handshake({ ...rig.user.headers, origin: 'http://localhost:1' }));
  expect(statuses).toEqual([401, 403, 101, 101, 403]);
});

it('gives a link at the first start, which works once and lets a password be set', async () => {
  const [link] = rig.links;
  const [page, code] = link.split('/#/welcome?code=');
  expect(page).toBe(rig.admin.url);
  expect(await statusOf('GET session', { as: { headers: { authorization: `Bearer ${code}` } } })).toBe(401);
  const { body, cookie, browser } = await openSession({ link: code });
  expect(body).toMatchObject({
    name: 'admin',
    role: 'administrator',
    hasPassword: false,
    mayResetPassword: true,
  });
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  expect((await openSession({ link: code })).status).toBe(401);

  const change = (given: object) => ask('PUT session/password', { ...browser, body: given });
  expect((await change({ password: 'short' })).body.message).toMatch(/at least 12/);
  expect((await change({ password: 'correct horse battery' })).status).toBe(204);
  expect((await change({ password: 'another horse battery' })).body.problems[0].path).toBe('current');
  const again = await openSession({ name: 'Admin', password: 'correct horse battery' });
  expect(again.body).toMatchObject({ name: 'admin', mayResetPassword: false });

  await (await rig.start()).close();
  expect(rig.links).toEqual([link]);
  const dump = await query(
    rig.databaseUrl,
    'SELECT u::text FROM users u UNION SELECT c::text FROM credentials c UNION SELECT a::text FROM audit_log a',
  );
  for (const secret of ['correct horse', code, rig.user.token, again.browser.headers.cookie.split('=')[1]])
    expect(JSON.stringify(dump)).not.toContain(secret);
});

it('slows wrong passwords, by the address that a proxy gives only if there is one', async () => {
  const { name, password } = await rig.addUser({ role: 'viewer' });
  const from = (address: string, at = rig.admin) => ({ at, headers: { 'x-forwarded-for': address } });
  const proxied = await rig.start({ behindProxy: true, publicUrl: 'https://radio.example' });
  for (const at of [rig.admin, proxied]) {
    for (let tries = 0; tries < 5; tries++)
      expect((await openSession({ name, password: 'wrong' }, from('192.0.2.1', at))).status).toBe(401);
    const refused = await openSession({ name, password }, from('192.0.2.1', at));
    expect([refused.status, Number(refused.headers.get('retry-after')) > 0]).toEqual([429, true]);
  }
  expect((await openSession({ name, password }, from('192.0.2.2'))).status).toBe(429);
  expect((await openSession({ name, password }, from('192.0.2.2', proxied))).cookie).toMatch(
    /^__Host-.*Secure/,
  );
  await proxied.close();
});

it("refuses another site's use of a session", async () => {
  const { browser } = await openSession({ name: 'ann', password: rig.user.password });
  const add = (headers: object) =>
    statusOf('POST profiles', { as: null, headers: { ...browser.headers, ...headers }, body: { name: 'p' } });
  expect(await add({ origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await add({ origin: 'null' })).toBe(403);
  expect(await add({ 'sec-fetch-site': 'same-site' })).toBe(403);
  expect(await add({ 'content-type': 'text/plain' })).toBe(415);
  expect(await add({ origin: rig.admin.url })).toBe(201);
  const forged = { headers: { origin: 'https://elsewhere.example' } };
  expect((await openSession({ name: 'ann', password: rig.user.password }, forged)).status).toBe(403);
});

it('cuts the streams of whoever loses a credential or a right, and no others', async () => {
  const bystander = await openStream({});
  const ways: ((name: string, browser: Ask) => Promise<number>)[] = [
    (_, browser) => statusOf('DELETE session', browser),
    (name) => statusOf(`PATCH users/${name}`, { headers: ANY, body: { enabled: false } }),
    (name) =>
      statusOf(`PATCH users/${name}`, { headers: ANY, body: { password: 'set by an administrator' } }),
    (name) => statusOf(`DELETE users/${name}`, { headers: ANY }),
  ];
  for (const revoke of ways) {
    const { name, password } = await rig.addUser({ role: 'viewer' });
    const { browser } = await openSession({ name, password });
    const ended = await openStream(browser);
    expect(await revoke(name, browser)).toBeLessThan(300);
    expect(await statusOf('GET session', browser)).toBe(401);
    await until(ended, 3_000);
  }

  const as = await rig.addUser({ role: 'dispatcher', groups: [200, 201] });
  const narrowed = await openStream({ as });
  await ask(`PATCH users/${as.name}`, { headers: ANY, body: { groups: [200] } });
  await until(narrowed, 3_000);
  const revoked = await openStream({ as });
  const [{ id }] = (await ask(`GET tokens?search=${as.name}`)).body.items;
  expect(await statusOf(`DELETE tokens/${id}`)).toBe(204);
  await until(revoked, 3_000);
  expect([await statusOf('GET session', { as }), bystander()]).toEqual([401, false]);
});

it('refuses a token that has expired', async () => {
  const { id, secret, createdAtMs, expiresAtMs } = (
    await ask('POST tokens', { body: { user: 'ann', days: 2 } })
  ).body;
  const as = { headers: { authorization: `Bearer ${secret}` } };
  expect([expiresAtMs - createdAtMs, await statusOf('GET session', { as })]).toEqual([2 * 86_400_000, 200]);
  await query(
    rig.databaseUrl,
    `UPDATE credentials SET expires_at = now() - interval '1 s' WHERE id = '${id}'`,
  );
  expect(await statusOf('GET session', { as })).toBe(401);
});

it('keeps the last administrator', async () => {
  const { items } = (await ask('GET users')).body;
  for (const { name, role } of items)
    if (role === 'administrator' && name !== 'ann') await ask(`DELETE users/${name}`, { headers: ANY });
  for (const body of [{ role: 'viewer' }, { enabled: false }])
    expect((await ask('PATCH users/ann', { headers: ANY, body })).body.message).toMatch(/last administrator/);
  expect(await statusOf('DELETE users/ann', { headers: ANY })).toBe(409);
});

it.each([
  [{ host: '192.0.2.1' }, /needs TLS/],
  [{ host: '192.0.2.1', behindProxy: true }, /needs TALKPATH_PUBLIC_URL/],
  [{ behindProxy: true, publicUrl: 'http://radio.example' }, /must be like https/],
  [{ https: { certFile: 'absent.pem', keyFile: 'absent.key' } }, /Cannot serve HTTPS with absent.pem/],
])('will not start with %j', (options, reason) => expect(rig.start(options)).rejects.toThrow(reason));

it('serves HTTPS, and takes up a renewed certificate', async () => {
  const certificates = await openCertificates(join(folder, 'ca'));
  const https = await certificates.ensure('first', { role: 'admin' });
  const renewed = await certificates.ensure('second', { role: 'admin' });
  const admin = await rig.start({ https });
  // These certificates name a role, not a host.
  const trust = { ca: readFileSync(https.caFile), checkServerIdentity: () => undefined, agent: false };
  const serial = () =>
    new Promise((resolve, reject) =>
      get(`${admin.url}/healthz`, trust, (response) => {
        resolve((response.socket as TLSSocket).getPeerCertificate().serialNumber);
        response.resume();
      }).on('error', reject),
    );
  const first = await serial();
  for (const file of ['certFile', 'keyFile'] as const) copyFileSync(renewed[file], https[file]);
  await until(async () => (await serial()) !== first, 10_000);
  await admin.close();
});

it('shuts nobody out while the database is away', async () => {
  const ended = await openStream({});
  await rig.postgres.restart(async () => {
    expect([await statusOf('GET session'), await statusOf('GET radios'), ended()]).toEqual([200, 503, false]);
    expect(
      await statusOf('GET session', { as: { headers: { authorization: `Bearer tpt_${'a'.repeat(43)}` } } }),
    ).toBe(401);
  });
  expect([await statusOf('GET radios'), ended()]).toEqual([200, false]);
});
