/** What a running zone refuses. The sites here are bare gRPC clients, so that they can misbehave. */
import { Metadata, type ServiceError, status } from '@grpc/grpc-js';
import { freeAddress, freePort } from '@talkpath/local-cluster';
import { newMediaKey } from '@talkpath/media';
import { watchIdentity } from '@talkpath/pki';
import { createClient } from '@talkpath/platform';
import { api, convert, LINK_VERSIONS, type LinkRequest, wire } from '@talkpath/proto';
import { consoleSite, TRUNK_SITE } from '@talkpath/trunking';
import { InstrumentClient } from '@talkpath/zone-client';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { LINK_RATE } from '../apps/call-control/src/sites/link-throttle';
import { logIn } from './support/log-in';
import { metricOf, testZone } from './support/small-zone';
import { freeSipPort } from './support/sipp';
import { until } from './support/until';

const zone = testZone({
  system: { code: 77 },
  sites: [1, 2, 3].map((code) => ({ code, controlChannel: 10 * code, trafficChannels: [10 * code + 1] })),
  units: [{ id: 1 }],
  groups: [{ id: 200 }],
});
const HEARTBEAT = { type: 'heartbeat', highestEpoch: 0, unledMs: 0, mode: 'wide-area', revision: 0 } as const;
beforeAll(async () => {
  for (const site of [1, 2, 3]) await zone.certificates.ensure(`site-${site}`, { role: 'site', site });
});
const cleanUps: (() => unknown)[] = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

/** Opens a link with a site's certificate, and says hello. */
async function link(site: number, changes = {}) {
  const watch = await watchIdentity(zone.certificates.authority.filesOf(`site-${site}`));
  const client = createClient(wire.SiteLinkServiceClient, zone.core.address!, watch.identity);
  const call = client.link();
  cleanUps.push(() => (call.cancel(), client.close(), watch.close()));
  const seen = { types: [] as string[], version: 0, error: undefined as ServiceError | undefined };
  call.on('data', (received) => {
    const message = convert.linkResponse.fromWire(received);
    seen.types.push(message.type);
    if (message.type === 'welcome') seen.version = message.version;
  });
  call.on('error', (error: ServiceError) => (seen.error = error));
  const send = (message: LinkRequest) => call.write(convert.linkRequest.toWire(message));
  const versions = { minVersion: LINK_VERSIONS.min, maxVersion: LINK_VERSIONS.max };
  const hello = { type: 'hello', site, ...versions, mediaKey: newMediaKey(), ...changes } as LinkRequest;
  send(hello);

  const ended = async () => (await until(() => seen.error), seen.error!);
  /** The leader still answers this link's heartbeats. */
  async function expectServed() {
    const from = seen.types.length;
    await until(() => (send(HEARTBEAT), seen.error ?? seen.types.includes('lead', from)));
    expect(seen.error).toBeUndefined();
  }
  return Object.assign(seen, { call, send, hello, ended, expectServed });
}

it("refuses one site's certificate as another site, and leaves that site's link alone", async () => {
  const genuine = await link(2);
  await genuine.expectServed();
  const other = await link(1, { site: 2 });
  expect(await other.ended()).toMatchObject({
    code: status.PERMISSION_DENIED,
    details: 'the certificate is for site 1, not 2',
  });
  expect(other.types).toEqual([]);
  await genuine.expectServed();
});

it('lets a site attach only its own instruments, and only admin use them', async () => {
  const [site, admin] = [
    await watchIdentity(zone.certificates.authority.filesOf('site-1')),
    await watchIdentity(await zone.certificates.ensure('admin', { role: 'admin' })),
  ];
  const gateway = createClient(wire.SiteInstrumentServiceClient, zone.core.address!, site.identity);
  const [intruder, operator] = [site, admin].map(
    ({ identity }) => new InstrumentClient([zone.core.address!], identity),
  );
  cleanUps.push(...[gateway, intruder, operator, site, admin].map((part) => () => part.close()));
  const attach = (site: number) => {
    const call = gateway.attach();
    call.write({ site, id: 0, answer: undefined });
    return call;
  };
  const survey = (client: InstrumentClient) =>
    client
      .run({ site: 1, job: { type: 'survey' }, actor: 'test' })
      .next()
      .then(
        () => 'done',
        ({ message }) => message,
      );
  expect((await once(attach(2).resume(), 'error'))[0].details).toBe('the certificate is for site 1, not 2');
  expect(await survey(operator)).toBe('Site 1 is not linked to call control');

  const own = attach(1).on('error', () => undefined);
  const done = { kind: { $case: 'done', value: {} } } as const;
  own.on('data', ({ id, job }) => job && own.write({ site: 0, id, answer: done }));
  await until(async () => (await survey(operator)) === 'done');
  expect(await survey(intruder)).toMatch(/site 1 may not call/);
  own.removeAllListeners('data').on('data', ({ job }) => job && own.cancel());
  expect(await survey(operator)).toMatch(/the link to site 1 was lost/);
});

it("lets dispatch link as a console, and no site; and dispatch wants a token, whatever the caller's certificate", async () => {
  const site = consoleSite(1, 1);
  for (const claimed of [site, TRUNK_SITE])
    expect(await (await link(1, { site: claimed })).ended()).toMatchObject({
      code: status.PERMISSION_DENIED,
      details: `the certificate is for site 1, not ${claimed}`,
    });
  const databaseUrl = zone.postgres.url;
  const pbx = createSocket('udp4').bind(0, '127.0.0.1');
  cleanUps.push(() => pbx.close());
  await once(pbx, 'listening');
  const greeting = once(pbx, 'message');
  const dispatch = await zone.run('dispatch', {
    PBX_ADDRESS: `127.0.0.1:${pbx.address().port}`,
    PBX_LISTEN: `127.0.0.1:${await freeSipPort()}`,
    LISTEN: await freeAddress(),
    DATABASE_URL: databaseUrl,
    MOBILITY: zone.mobility.address,
    CALL_CONTROL: zone.core.address,
  });
  const watch = await watchIdentity(await zone.certificates.ensure('admin', { role: 'admin' }));
  const client = createClient(api.DispatchServiceClient, dispatch.address!, watch.identity);
  cleanUps.push(() => (client.close(), watch.close()));
  const ask = (method: string, request: object, headers = {}) =>
    new Promise((resolve) =>
      client[method](request, Metadata.fromHttp2Headers(headers), (error, response) =>
        resolve(error ?? response),
      ),
    );
  const { headers } = await logIn({ databaseUrl });
  const stun = { unit: 1, receive: false, idempotencyKey: '' };
  expect(await ask('stunRadio', stun)).toMatchObject({ code: status.UNAUTHENTICATED });
  expect(await ask('stunRadio', stun, headers)).toEqual({ outcome: api.Outcome.HELD });

  expect(await ask('getSession', {}, headers)).toMatchObject({ inService: true, pcm: false });
  const pcm = client.listen(
    { groups: [200], format: api.AudioFormat.PCM },
    Metadata.fromHttp2Headers(headers),
  );
  expect(await new Promise((resolve) => pcm.on('error', resolve))).toMatchObject({
    code: status.FAILED_PRECONDITION,
    details: expect.stringContaining('no vocoder is configured'),
  });

  // Its certificate serves the telephone trunk too.
  expect(String((await greeting)[0])).toMatch(/^OPTIONS sip:/);
  await until(async () => (await metricOf(dispatch, 'talkpath_telephone_in_service')) === 1);
  await dispatch.stop();
});

it('agrees on the highest common version, and names both ranges when there is none', async () => {
  const { min, max } = LINK_VERSIONS;
  const newer = await link(1, { maxVersion: max + 5 });
  await newer.expectServed();
  expect(newer.version).toBe(max);
  const alien = await link(1, { minVersion: max + 1, maxVersion: max + 5 });
  expect(await alien.ended()).toMatchObject({
    code: status.FAILED_PRECONDITION,
    details: `the site speaks link versions ${max + 1} to ${max + 5}, and call control ${min} to ${max}`,
  });
});

it('holds back a site that floods its link, and serves another meanwhile', async () => {
  const excessS = 6;
  const [flooder, quiet] = [await link(1), await link(2)];
  const limited = (site: number) => metricOf(zone.core, 'talkpath_link_rate_limited_total', `site="${site}"`);
  const fromMs = performance.now();
  for (let sent = 0; sent < LINK_RATE.burst + excessS * LINK_RATE.perSecond; sent++) flooder.send(HEARTBEAT);
  // A second hello ends the link, which shows when call control has read all that came before it.
  flooder.send(flooder.hello);

  await until(async () => (await limited(1)) > 0);
  await quiet.expectServed();
  expect(flooder.error).toBeUndefined();
  expect((await flooder.ended()).details).toBe('A link opens with one hello');
  // A floor, which a slow machine cannot break.
  expect(performance.now() - fromMs).toBeGreaterThan(900 * excessS);
  expect(await limited(2)).toBe(0);
});

it('refuses an oversized message, and goes on serving the others', async () => {
  const [big, other] = [await link(1), await link(2)];
  await big.expectServed();
  big.call.write({ ...convert.linkRequest.toWire(HEARTBEAT), traceparent: 'x'.repeat(9 << 20) });
  expect(await big.ended()).toMatchObject({
    code: status.RESOURCE_EXHAUSTED,
    details: expect.stringContaining('larger than max'),
  });
  await other.expectServed();
});

it("cuts a revoked site's live link, and no other", async () => {
  const [revoked, other] = [await link(3), await link(2)];
  await revoked.expectServed();
  await zone.certificates.authority.revoke('site-3');
  await revoked.ended();
  const again = await link(3);
  await again.ended();
  expect(again.types).toEqual([]);
  await other.expectServed();
});

it('keeps admin on loopback, whatever it is told to listen on', async () => {
  const port = await freePort();
  const admin = await zone.run('admin', {
    LISTEN: `0.0.0.0:${port}`,
    HTTP_PORT: `${port}`,
    DATABASE_URL: zone.postgres.url,
    MOBILITY: zone.mobility.address,
    CALL_CONTROL: zone.core.address,
  });
  // The log is written a moment after the line is printed.
  const address = () => /admin is ready at (\S+) /.exec(readFileSync(admin.logFile, 'utf8'))?.[1];
  await until(address);
  expect(address()).toBe(`127.0.0.1:${port}`);
});
