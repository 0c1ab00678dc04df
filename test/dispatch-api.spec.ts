/** The dispatch API of a real `talkpath up` of two zones, with radios in real time. The tests run in order. */
import { status } from '@grpc/grpc-js';
import { Random } from '@talkpath/dsp';
import { CONTROLLER_ID, STATUS, toHex } from '@talkpath/nxdn-core';
import { api } from '@talkpath/proto';
import { madeUpVoice } from '@talkpath/simulator';
import { toneFrames } from '@talkpath/vocoder';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AmbeServer, describeWithVocoder, madeUpSpeech, startAmbeServer } from './support/ambe-server';
import { CHECKERS } from './support/checkers';
import { scratchFolder, TALKPATH } from './support/cli';
import { type Demo, startDemo } from './support/demo';
import { DispatchClient } from './support/dispatch-client';
import { testManual } from './support/dispatch-manual';
import { testRoles } from './support/dispatch-roles';
import { liveRadios } from './support/live-radios';
import { until } from './support/until';

const { CallState, Outcome, TalkState, Topic } = api;

afterAll(async () => {
  for (const client of clients) client.close();
  await system?.stop();
  await vocoder?.stop();
  server.close();
});
const dataDir = scratchFolder();
const plan = {
  system: { code: 77, callBack: {} },
  timers: { holdMs: 200 },
  sites: [1, 2].map((code) => ({
    code,
    zone: code,
    controlChannel: 10 * code,
    trafficChannels: [10 * code + 1],
    channels: [{ channel: 10 * code + 1, fullRate: true }],
  })),
  homeZones: [{ zone: 2, groups: [201] }],
  units: [
    { id: '1001-1004', alias: 'Engine {id}' },
    { id: '9001-9003', alias: 'Desk {id}' },
  ],
  groups: [{ id: 200, alias: 'Fire' }, { id: 201, record: true }, { id: 202 }],
};
const { server, operate, idle, heard, displayed, of } = liveRadios(plan, [
  { id: 1001, site: 1, group: 200, fullRate: true },
  { id: 1002, site: 2, group: 201 },
]);
const random = new Random(1);
const speech = (seconds = 0.32) => madeUpVoice(seconds, false, random);
const toUnit = (destination: number) => ({ callType: 'individual', destination }) as const;
const press = (unit: number, more = {}) => {
  const voice = speech();
  operate(unit, (radio, nowMs) => radio.press({ voice, ...more }, nowMs));
  return Buffer.concat(voice);
};
const audioOf = ({ responses }) => Buffer.concat(responses.map(({ audio }) => audio));
const hears = (unit: number, voice: Uint8Array[]) =>
  until(() => heard(unit, 'voice-heard').join().includes(voice.map(toHex).join()));

let vocoder: AmbeServer | undefined;
let system: Demo;
let address: string;
let administrator;
let desk: DispatchClient;
let board;
const clients: DispatchClient[] = [];

const clientOf = (token?: string) => clients[clients.push(new DispatchClient(address, token)) - 1];
const user = async (rights) => clientOf((await system.user(rights)).token);
const quiet = async () => {
  const states = () => new Map(board.all('call').map(({ callId, state }) => [callId, state]));
  await until(() => [...states().values()].every((state) => state >= CallState.ENDED));
  await idle(1001, 1002);
};

beforeAll(async () => {
  const config = join(dataDir, 'system.yaml');
  writeFileSync(config, JSON.stringify(plan));
  if (existsSync(join(CHECKERS, '../vocoder/bin/python'))) vocoder = await startAmbeServer();
  server.start();
  const command = [process.execPath, TALKPATH, 'up', '--config', config, '--air', await server.listen()];
  system = await startDemo(command, dataDir, { env: { TALKPATH_VOCODERS: vocoder?.address } });
  [, address] = /The dispatch API is at (\S+)/.exec(system.output());
  administrator = await system.user();
  desk = await user({ name: 'ann', role: 'dispatcher', unit: 9002 });
  await idle(1001, 1002);
  board = desk.open('watch');
});

it('starts a watch with a snapshot of every zone, and lists in pages', async () => {
  await until(() => board.responses.length > 0);
  expect(board.responses[0]).toMatchObject({ reset: true, snapshot: true, staleZones: [] });
  for (const site of [1, 2])
    await board.sees('site', (each) => each.site === site && each.state === api.SiteState.WIDE_AREA);
  expect(board.all('affiliation').sort((a, b) => a.unit - b.unit)).toEqual([
    { unit: 1001, unitAlias: 'Engine 1001', site: 1, group: 200 },
    { unit: 1002, unitAlias: 'Engine 1002', site: 2, group: 201 },
  ]);
  const first = await desk.ask('listRadios', { pageSize: 4 });
  const second = await desk.ask('listRadios', { pageSize: 4, pageToken: first.nextPageToken });
  expect([first, second].map(({ radios }) => radios.map(({ unit }) => unit))).toEqual([
    [1001, 1002, 1003, 1004],
    [9001, 9002, 9003],
  ]);
  expect(second.nextPageToken).toBe('');
  expect((await desk.ask('listRadios', { group: 201 })).radios).toMatchObject([{ unit: 1002, site: 2 }]);
});

describe('roles', () => testRoles({ clientOf, user, running: () => ({ ...system, administrator }) }));

it('names what is wrong with a request', async () => {
  for (const [method, request, code, words] of [
    ['sendStatus', { to: { unit: 1001, group: 200 }, status: 1 }, 'INVALID_ARGUMENT', 'to must have either'],
    ['sendStatus', { to: { unit: 1001 }, status: 225 }, 'INVALID_ARGUMENT', 'status must be from 1 to 207'],
    ['sendText', { to: { unit: 1001 }, text: 'é'.repeat(2_049) }, 'INVALID_ARGUMENT', 'to 4096, not 4098'],
    ['sendText', { to: { group: 7 }, text: 'a' }, 'NOT_FOUND', 'the group is not provisioned'],
    ['sendCallAlert', { unit: 7 }, 'NOT_FOUND', 'not provisioned'],
    ['sendCallAlert', { unit: 1003 }, 'FAILED_PRECONDITION', 'has not registered'],
    ['deletePatch', { group: 200 }, 'NOT_FOUND', 'not a patch'],
    ['acknowledgeEmergency', { unit: 1001 }, 'NOT_FOUND', 'has no alarm'],
    ['sendData', { data: Buffer.alloc(2 << 20) }, 'RESOURCE_EXHAUSTED', 'larger than max'],
  ])
    await expect(desk.ask(method, request)).rejects.toMatchObject({
      code: status[code],
      details: expect.stringContaining(words),
    });
  expect(await desk.talk({ to: { group: 200 } }, Buffer.alloc(10)).ended).toMatchObject({
    code: status.INVALID_ARGUMENT,
    details: 'audio must be whole frames of 9 octets, not 10 octets',
  });
  expect(
    await clientOf(administrator.token).talk({ to: { group: 200 } }, Buffer.alloc(9)).ended,
  ).toMatchObject({
    details: expect.stringContaining('needs a unit ID'),
  });
  await quiet();
});

it.each([
  ['listen', 200],
  ['watch', 1_000],
])('lets a %s name %d groups, and a user have 64 streams, and no more', async (method, most) => {
  const client = await user({ role: 'dispatcher' });
  const open = (count: number) => client.open(method, { groups: Array(count).fill(200) });
  expect(await open(most + 1).ended).toMatchObject({
    details: `groups may name at most ${most}, not ${most + 1}`,
  });
  const streams = Array.from({ length: 65 }, () => open(most));
  const ends = [];
  for (const { ended } of streams) void ended.then(({ details }) => ends.push(details));
  await until(() => ends.length > 0);
  await client.ask('listRadios', {});
  expect(ends).toEqual(['a user may have 64 streams open']);
  for (const { call } of streams) call.cancel();
});

it('hears a radio in another zone, answers it, records both, and resumes a watch that missed it all', async () => {
  const request = { topics: [Topic.TRANSMISSIONS], groups: [201] };
  const dropped = desk.open('watch', request);
  const ear = desk.open('listen', { groups: [201] });
  await until(() => dropped.responses.length > 0);
  dropped.call.cancel();
  const spoken = press(1002);
  await until(() => ear.responses.at(-1)?.end);
  expect(audioOf(ear)).toEqual(spoken);
  expect(ear.responses[0]).toMatchObject({ to: { group: 201 }, unit: 1002, unitAlias: 'Engine 1002' });

  const voice = speech();
  const talk = desk.talk({ to: { group: 201 } }, Buffer.concat(voice));
  expect(await talk.ended).toMatchObject({ code: status.OK });
  expect(talk.responses.slice(-2).map(({ state }) => state)).toEqual([TalkState.GRANTED, TalkState.DONE]);
  await hears(1002, voice);
  await quiet();
  expect(audioOf(ear)).toEqual(spoken);
  ear.call.cancel();

  const resumed = desk.open('watch', { ...request, resumeToken: dropped.responses[0].resumeToken });
  await until(() => resumed.responses.length > 0);
  expect(resumed.responses[0].reset).toBe(false);
  expect(
    resumed.all('transmission').map(({ unit, endTime }) => `${unit} ${endTime ? 'stops' : 'talks'}`),
  ).toEqual(['1002 talks', '1002 stops', '9002 talks', '9002 stops']);
  const kept = async (callId: string) => {
    const text = await (await administrator.fetch(`${system.url}/api/v1/recordings/${callId}/frames`)).text();
    return Buffer.from(text.match(/(?<=")[0-9a-f]{18}(?=")/g)?.join('') ?? '', 'hex');
  };
  await until(async () => (await kept(ear.responses[0].callId)).includes(spoken));
  await until(async () => (await kept(talk.responses.at(-1).callId)).includes(Buffer.concat(voice)));
});

it('sends each kind of message once for each key, and shows what radios send', async () => {
  const text = { to: { unit: 1002 }, text: 'Go to Pier 4 – now', idempotencyKey: 'one' };
  const outcomes = await Promise.all([
    desk.ask('sendText', text),
    desk.ask('sendText', text),
    desk.ask('sendCallAlert', { unit: 1001 }),
  ]);
  expect(outcomes).toEqual(Array(3).fill({ outcome: Outcome.DELIVERED }));
  expect(heard(1002, 'data-heard')).toEqual([toHex(Buffer.from(text.text))]);
  expect(displayed(1001)).toContain('status 208 from 9002');
  expect(await desk.codeOf('sendText', { ...text, text: 'another' })).toBe('INVALID_ARGUMENT');

  const data = Buffer.alloc(220, 0xfe);
  expect(await clientOf(administrator.token).ask('sendData', { to: { group: 200 }, data })).toEqual({
    outcome: Outcome.SENT,
  });
  operate(1002, (radio, nowMs) =>
    radio.send(
      { kind: 'short-data', data: Buffer.from('On scene'), to: toUnit(9002), confirmed: true },
      nowMs,
    ),
  );
  expect(await board.sees('message', ({ from }) => from === 1002)).toMatchObject({
    to: { unit: 9002 },
    text: 'On scene',
  });
  await until(
    () =>
      displayed(1002).includes('short-data: received') &&
      displayed(1001).includes(`220 octets from ${CONTROLLER_ID}`),
  );
});

it('sends and takes longer messages in data calls, and talks at full rate', async () => {
  const [text, data] = ['Pier 4 – '.repeat(30), Buffer.alloc(221, 0xfd)];
  const limited = await user({ role: 'dispatcher', groups: [200], unit: 9003 });
  expect(
    await Promise.all([
      desk.ask('sendText', { to: { unit: 1002 }, text }),
      limited.ask('sendData', { to: { group: 200 }, data }),
    ]),
  ).toEqual([{ outcome: Outcome.DELIVERED }, { outcome: Outcome.SENT }]);
  await quiet();
  expect([1002, 1001].map((unit) => heard(unit, 'data-heard').at(-1))).toEqual(
    [Buffer.from(text), data].map(toHex),
  );

  operate(1002, (radio, nowMs) => radio.press({ voice: [], data, confirmed: true, to: toUnit(9002) }, nowMs));
  const voice = madeUpVoice(0.32, true, random);
  const talk = limited.talk({ to: { group: 200 }, fullRate: true }, Buffer.concat(voice));
  expect(await talk.ended).toMatchObject({ code: status.OK });
  await hears(1001, voice);
  await board.sees('message', (message) => message.from === 1002 && message.data.equals(data));
  await quiet();
  expect(of(1002, 'talk-outcome').at(-1)).toMatchObject({ outcome: 'sent' });
  expect(await desk.talk({ to: { group: 201 }, fullRate: true }, Buffer.concat(voice)).ended).toMatchObject({
    code: status.FAILED_PRECONDITION,
    details: expect.stringContaining('cannot be at full rate'),
  });
});

it('checks, stuns and revives a radio, holds a kill and a call-back, and audits them', async () => {
  for (const method of ['checkRadio', 'stunRadio', 'reviveRadio'])
    expect(await desk.ask(method, { unit: 1002 })).toMatchObject({ outcome: Outcome.DELIVERED });
  expect(displayed(1002).slice(-2)).toEqual([`stun from ${CONTROLLER_ID}`, `revive from ${CONTROLLER_ID}`]);
  expect(await clientOf(administrator.token).ask('killRadio', { unit: 1004 })).toEqual({
    outcome: Outcome.HELD,
  });
  await desk.ask('requestCallBack', { unit: 1001, wanted: { unit: 1002 } });
  expect((await desk.ask('listCallBacks')).callBacks).toMatchObject([{ unit: 1001, wanted: { unit: 1002 } }]);
  await desk.ask('cancelCallBack', { unit: 1001 });
  expect((await desk.ask('listCallBacks')).callBacks).toEqual([]);
  const { items } = await (await administrator.fetch(`${system.url}/api/v1/audit`)).json();
  expect(items).toContainEqual(
    expect.objectContaining({ actor: 'ann', summary: 'Gave radio 1002 the order stun' }),
  );
});

it("calls a radio, takes a radio's call, and monitors a radio", async () => {
  const ear = desk.open('listen');
  const first = speech();
  const talk = desk.talk({ to: { unit: 1002 } }, Buffer.concat(first));
  await hears(1002, first);
  await talk.ended;
  await desk.ask('endCall', { callId: talk.responses.at(-1).callId });
  await quiet();

  operate(1002, (radio, nowMs) => radio.press({ voice: speech(), to: toUnit(9002) }, nowMs));
  expect(await board.sees('incomingCall', ({ ringing }) => ringing)).toMatchObject({
    caller: 1002,
    callerAlias: 'Engine 1002',
  });
  const answer = speech();
  const reply = desk.talk({ to: { unit: 1002 } }, Buffer.concat(answer));
  await hears(1002, answer);
  await reply.ended;
  await desk.ask('endCall', { callId: reply.responses.at(-1).callId });
  await quiet();

  ear.responses.length = 0;
  expect(await desk.ask('monitorRadio', { unit: 1001, seconds: 1, silent: true })).toEqual({
    outcome: Outcome.DELIVERED,
  });
  await until(() => ear.responses.at(-1)?.end);
  expect(audioOf(ear)).toEqual(
    Buffer.concat(
      of(1001, 'voice-sent')
        .slice(-25)
        .map(({ octets }) => octets),
    ),
  );
  await quiet();
});

it('holds a status until the radio has left its call, and takes one press straight after another', async () => {
  const [first, second] = [speech(0.8), speech()];
  const talk = desk.talk({ to: { group: 200 } }, Buffer.concat(first));
  await board.sees('transmission', ({ callId }) => callId === talk.responses.at(-1)?.callId);
  desk.talk({ to: { group: 200 } }, Buffer.concat(second));
  expect(await desk.ask('sendStatus', { to: { unit: 1001 }, status: 5 })).toEqual({
    outcome: Outcome.DELIVERED,
  });
  await Promise.all([hears(1001, first), hears(1001, second)]);
  await quiet();
});

it('acknowledges an alarm, and clears an emergency call', async () => {
  const alarm = {
    kind: 'status',
    value: STATUS.manDown,
    to: toUnit(CONTROLLER_ID),
    confirmed: true,
  } as const;
  operate(1001, (radio, nowMs) => radio.send(alarm, nowMs));
  press(1002, { emergency: true });
  expect(await board.sees('emergency', ({ unit }) => unit === 1001)).toMatchObject({
    active: true,
    status: STATUS.manDown,
  });
  await desk.ask('acknowledgeEmergency', { unit: 1001 });
  const { callId } = await board.sees('transmission', ({ emergency, endTime }) => emergency && endTime);
  const limited = await user({ role: 'dispatcher', groups: [200] });
  for (const method of ['acknowledgeEmergency', 'clearEmergency', 'endCall'])
    expect(await limited.codeOf(method, { unit: 1002, callId })).toBe('PERMISSION_DENIED');
  expect(await desk.ask('clearEmergency', { unit: 1002 })).toEqual({ endedCallIds: [callId] });
  for (const unit of [1001, 1002])
    await board.sees('emergency', (each) => each.unit === unit && !each.active);
  await board.sees('call', (call) => call.callId === callId && call.reason === 'dispatcher');
  await quiet();
});

it('patches groups of two zones, and talks to a multi-select', async () => {
  const { patch } = await desk.ask('createPatch', { groups: [201, 200] });
  expect(await board.sees('group', ({ members }) => members.length > 0)).toEqual(patch);
  await expect(desk.ask('createPatch', { groups: [201, 202] })).rejects.toMatchObject({
    code: status.FAILED_PRECONDITION,
    details: expect.stringContaining('in another patch'),
  });
  const voice = speech();
  press(1001, { voice });
  await hears(1002, voice);
  await desk.ask('deletePatch', { group: patch.group });
  await board.sees('group', ({ group, members }) => group === patch.group && members.length === 0);
  await quiet();

  const { patch: both } = await desk.ask('createPatch', { groups: [200, 202], multiSelect: true });
  const toBoth = speech();
  desk.talk({ to: { group: both.group } }, Buffer.concat(toBoth));
  await hears(1001, toBoth);
  await desk.ask('deletePatch', { group: both.group });
  await quiet();
});

it('sounds a channel marker, and makes a system call', async () => {
  await desk.ask('setChannelMarker', { group: 200, on: true, intervalSeconds: 2 });
  await hears(1001, Array(8).fill(Buffer.concat(toneFrames('half-rate', 2, { hz: 1_000 }))));
  await desk.ask('setChannelMarker', { group: 200, on: false });
  await quiet();
  const voice = speech();
  desk.talk({ to: { group: 0xffff } }, Buffer.concat(voice));
  await Promise.all([hears(1001, voice), hears(1002, voice)]);
  await quiet();
});

describeWithVocoder('with a vocoder', () => {
  it.each(['half', 'full'])(
    "carries one dispatcher's PCM to a radio and to another dispatcher, at %s rate",
    async (rate) => {
      const fullRate = rate === 'full';
      const format = api.AudioFormat.PCM;
      const ear = clientOf(administrator.token).open('listen', { groups: [200], format });
      await ear.admitted;
      const before = heard(1001, 'voice-heard').length;
      const spoken = madeUpSpeech(1.2);
      await desk.talk({ to: { group: 200 }, format, fullRate }, Buffer.from(spoken.buffer)).ended;
      await until(() => ear.responses.at(-1)?.end && heard(1001, 'voice-heard').length >= before + 30);
      ear.call.cancel();
      expect(ear.responses[0].fullRate).toBe(fullRate);
      const samples = new Int16Array(Uint8Array.from(audioOf(ear)).buffer);
      const loudFrames = (pcm: Int16Array) =>
        Array.from({ length: pcm.length / 160 }, (_, at) =>
          Math.hypot(...pcm.subarray(160 * at, 160 * at + 160)),
        ).filter((level) => level > 5_000).length;
      // By count and not by place, since silence fills in whenever the vocoder falls behind.
      expect(loudFrames(spoken)).toBeGreaterThan(35);
      expect(Math.abs(loudFrames(samples) - loudFrames(spoken))).toBeLessThan(8);
      await quiet();
    },
  );
});

testManual({ dataDir, address: () => address, press, displayed });

it('gives a site that is added a gateway, and shows it', async () => {
  const body = JSON.stringify({ code: 3, controlChannel: 30, trafficChannels: [31] });
  const headers = { 'content-type': 'application/json' };
  expect(
    (await administrator.fetch(`${system.url}/api/v1/sites`, { method: 'POST', body, headers })).status,
  ).toBe(201);
  await board.sees('site', ({ site, state }) => site === 3 && state !== api.SiteState.UNREACHABLE);
  expect(await system.stop()).toBe(0);
});
