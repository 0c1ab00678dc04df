/** The parts that need no zone. test/dispatch-api.spec.ts has the whole. */
import { credentials, status } from '@grpc/grpc-js';
import { packetOf } from '@talkpath/console-site';
import { Authority, watchIdentity } from '@talkpath/pki';
import { createClient, GrpcServer } from '@talkpath/platform';
import { api } from '@talkpath/proto';
import { Registers } from '@talkpath/trunking';
import fc from 'fast-check';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { scratchFolder } from '../../../test/support/cli';
import { attempt, fuzz } from '../../../test/support/fuzz/inputs';
import { until } from '../../../test/support/until';
import { ApiError } from './api/api-error';
import { ClientStream } from './api/client-stream';
import { pageOf } from './api/fields';
import { Idempotency } from './api/idempotency';
import { CallBoard } from './watch/call-board';
import { messageOf } from './watch/changes';
import { Journal, KEPT_CHANGES } from './watch/journal';

const folder = scratchFolder();

it('cuts off a client that stops reading, and goes on with one that reads, under TLS with no client certificate', async () => {
  const authority = await Authority.create(folder);
  const [own, admin] = await Promise.all(
    ['dispatch', 'admin'].map(async (role) =>
      watchIdentity((await authority.issue({ role }, { hosts: ['localhost'] })).files),
    ),
  );
  const server = new GrpcServer({ identity: own.identity, anonymous: true });
  const streams = [];
  server.addService(api.DispatchServiceService, { listen: (call) => streams.push(new ClientStream(call)) });
  await server.onApplicationBootstrap();
  const trust = credentials.createSsl(readFileSync(authority.caFile));
  const clients = [
    new api.DispatchServiceClient(server.address, trust, { 'grpc.ssl_target_name_override': 'localhost' }),
    createClient(api.DispatchServiceClient, server.address, admin.identity),
  ];
  try {
    const slow = clients[0].listen({ groups: [], format: 0 });
    slow.once('data', () => slow.pause());
    await until(() => streams.length === 1);
    const quick = clients[1].listen({ groups: [], format: 0 });
    await until(() => streams.length === 2);
    let [sent, received] = [0, 0];
    quick.on('data', () => received++);
    const message = { ...api.ListenResponse.decode(Buffer.alloc(0)), audio: Buffer.alloc(2_000) };
    for (; streams[0].open && sent < 1_000; sent++) {
      for (const stream of streams) stream.send(message);
      if (sent % 50 === 0) await until(() => received >= sent);
    }
    await until(() => received === sent);
    expect(streams.map(({ open }) => open)).toEqual([false, true]);
    const [error] = await once(slow.resume(), 'error');
    expect(error).toMatchObject({
      code: status.RESOURCE_EXHAUSTED,
      details: 'the reader fell too far behind',
    });
    streams[1].close();
    await once(quick, 'end');
  } finally {
    for (const part of [...clients, own, admin]) part.close();
    server.onModuleDestroy();
  }
});

it('resumes only from a token of its own that it still has the changes for', () => {
  const journal = new Journal();
  const oldest = journal.tokenAt(0);
  for (let at = 0; at < 2 * KEPT_CHANGES; at++) journal.add(at);
  expect(journal.positionOf(oldest)).toBe(0);
  journal.trim();
  expect(journal.since(journal.positionOf(journal.tokenAt(KEPT_CHANGES)))[0]).toBe(KEPT_CHANGES);
  for (const token of [oldest, journal.tokenAt(journal.end + 1), new Journal().tokenAt(journal.end), ''])
    expect(journal.positionOf(token)).toBeUndefined();
});

it("keeps calls through a new leader's first view, and ends those that stay unlisted", () => {
  const journal = new Journal();
  const board = new CallBoard(journal, { registers: new Registers(), talkerAlias: () => '' });
  const call = (callId: string) => ({
    callId,
    group: 1,
    phase: 'talking',
    unit: 1,
    site: 1,
    legs: [],
    startedAtMs: 0,
  });
  const view = (nowMs: number, ...ids: string[]) =>
    board.follow({ zone: 1, events: [], status: { calls: ids.map(call), queue: [] }, nowMs });
  view(0, 'a', 'b');
  const position = journal.end;
  view(5_000);
  view(5_200, 'a');
  expect(journal.end).toBe(position);
  view(6_200, 'a');
  expect(journal.since(position).map(({ change }) => change)).toMatchObject([
    { transmission: { callId: 'b', endTime: new Date(6_200) } },
    { call: { callId: 'b', state: api.CallState.ENDED } },
  ]);
});

it('tries again under the same key only when nothing was done', async () => {
  const keys = new Idempotency();
  let attempts = 0;
  for (const code of [status.UNAVAILABLE, status.UNKNOWN, status.OK])
    await keys
      .once('ann', 'k', '', () => (attempts++, Promise.reject(new ApiError(code, ''))))
      .catch(() => undefined);
  expect(attempts).toBe(2);
  expect(await keys.once('bob', 'k', '', async () => 'his own')).toBe('his own');
});

it('takes a key of 128 characters, and remembers the latest 10,000 of a user', async () => {
  const keys = new Idempotency();
  const attempt = (key: string, result: string) => keys.once('ann', key, '', async () => result);
  expect(() => attempt('k'.repeat(129), '')).toThrow('at most 128 characters');
  const oldest = 'k'.repeat(128);
  await attempt(oldest, 'first');
  for (let at = 1; at < 10_000; at++) await attempt(String(at), '');
  expect(await attempt(oldest, 'second')).toBe('first');
  await attempt('one more', '');
  expect(await attempt(oldest, 'second')).toBe('second');
});

it.each([1_000, 1_001])('gives 1,000 items when asked for %d', (pageSize) => {
  const { page, nextPageToken } = pageOf(Array(1_001).keys(), (id) => id, { pageToken: '', pageSize });
  expect([page.length, nextPageToken]).toEqual([1_000, 'p999']);
});

it('refuses any page token by name, or gives a page in order', () => {
  fuzz(
    100,
    fc.tuple(
      fc.oneof(
        fc.string(),
        fc.nat(9).map((id) => `p${id}`),
      ),
      fc.nat(5),
    ),
    ([pageToken, pageSize]) => {
      const { value, error } = attempt(() => pageOf([5, 1, 9, 3], (id) => id, { pageToken, pageSize }));
      if (error) return expect(error.message).toContain('page_token');
      expect(value.page).toEqual(
        [1, 3, 5, 9].filter((id) => id > Number(pageToken.slice(1))).slice(0, pageSize || 100),
      );
    },
  );
});

it('gives back any short data as it was sent, and none that was damaged', () => {
  fuzz(
    100,
    fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 220, size: 'max' }), fc.nat(20)),
    ([data, padOctets]) => {
      const packet = packetOf(data);
      const read = (given) =>
        messageOf({ kind: 'short-data', from: 1, unit: 2, packet: given }, '', new Date(0));
      expect(read(packet).data).toEqual(Buffer.from(data));
      expect(read({ ...packet, padOctets }).text ?? '').not.toMatch(/[^\P{Cc}\t\r\n]/u);
      packet.octets[0] ^= 1;
      expect(read(packet).data).toBeUndefined();
    },
  );
});
