/** A real `talkpath up` between radios in real time and a PBX, with a real vocoder. The tests run in order. */
import { CALL_CAUSE, DISCONNECT_CAUSE, TELEPHONE_ID, toHex } from '@talkpath/nxdn-core';
import { api } from '@talkpath/proto';
import { type SipCall, SipTrunk } from '@talkpath/sip';
import {
  keyFrame,
  keyOfFrame,
  silenceFrames,
  splitFrames,
  VocoderPool,
  type VoiceCodec,
} from '@talkpath/vocoder';
import { mulaw } from 'alawmulaw';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AmbeServer, describeWithVocoder, madeUpSpeech, startAmbeServer } from './support/ambe-server';
import { button, panel, seen, testBrowser } from './support/browser';
import { scratchFolder, TALKPATH } from './support/cli';
import { type Demo, startDemo } from './support/demo';
import { DispatchClient } from './support/dispatch-client';
import { liveRadios } from './support/live-radios';
import { awaitView } from './support/live-stream';
import { describeWithProgram } from './support/needs';
import { asks, freeSipPort, gets, offer, replies, sipp } from './support/sipp';
import { framesOf, loudnessDb, powerAt } from './support/speech';
import { until } from './support/until';

const PLAN = {
  system: { code: 77, telephone: true },
  sites: [{ code: 1, controlChannel: 1, trafficChannels: [2], channels: [{ channel: 2, fullRate: true }] }],
  profiles: [{ name: 'local', mayDial: ['5'] }],
  units: [
    { id: 1001, alias: 'Engine 1' },
    { id: 9001, profiles: ['local'] },
  ],
  groups: [{ id: 200, alias: 'Fire' }, { id: 201 }],
  numbers: [
    { number: '7', use: 'radio' },
    { number: '700', use: 'over-dial' },
  ],
};
const SPEECH = madeUpSpeech(0.8);
const SILENCE = new Int16Array(160);

const joined = (frames: Int16Array[]) => Int16Array.from(frames.flatMap((frame) => [...frame]));
/** Without the pauses, which a busy machine stretches, and the trunk's ringing tone, which is louder. */
const spoken = (frames: Int16Array[]) =>
  frames.filter((frame) => loudnessDb(frame) > 55 && loudnessDb(frame) < 70);

/** The speech is two syllables of 300 ms: "ah", whose first formant is at 730 Hz, and "ee", at 270 Hz. */
function expectSpeech(frames: Int16Array[]): void {
  const loud = spoken(frames);
  const formantOf = (part: Int16Array[]) => {
    const powers = Array.from({ length: 24 }, (_, at) =>
      part.reduce((sum, frame) => sum + powerAt(frame, 50 * at), 0),
    );
    return 50 * powers.indexOf(Math.max(...powers));
  };
  expect(loud.length).toBeGreaterThan(24);
  expect(Math.abs(formantOf(loud.slice(0, 10)) - 730)).toBeLessThan(120);
  expect(Math.abs(formantOf(loud.slice(-10)) - 270)).toBeLessThan(120);
}

describeWithVocoder('the telephone', () => {
  let system: Demo;
  let pbx: SipTrunk;
  let radioVocoder: VocoderPool;
  let chips: AmbeServer[] = [];
  let ports: { pbx: number; trunk: number };
  let administrator;
  let clock: NodeJS.Timeout;
  afterAll(async () => {
    clearInterval(clock);
    await system?.stop();
    await Promise.all([pbx?.close(), radioVocoder?.close(), ...chips.map((chip) => chip.stop())]);
    server.close();
  });
  const dataDir = scratchFolder();
  const { server, radio, operate, idle, of, displayed } = liveRadios(PLAN, [
    { id: 1001, site: 1, group: 200, fullRate: true },
  ]);

  const phones = [];
  function phoneOf(call: SipCall, numbers = {}) {
    const phone = { call, ...numbers, saying: [], heard: [], loudFrames: 0, keys: [], ending: undefined };
    call.onEnded = (ending) => (phone.ending = ending);
    return phones[phones.push(phone) - 1];
  }
  const openPbx = async () => {
    const ignore = () => undefined;
    pbx = await SipTrunk.open(
      { address: `127.0.0.1:${ports.trunk}`, listen: `127.0.0.1:${ports.pbx}`, lines: 2 },
      { offered: phoneOf, changed: ignore, dropped: ignore, failed: ignore },
    );
  };
  async function rings(action: () => unknown) {
    const before = phones.length;
    await action();
    await until(() => phones.length > before);
    return phones[before];
  }

  async function coded(codec: VoiceCodec) {
    const encoder = radioVocoder.encoder(codec);
    return Promise.all(framesOf(SPEECH).map((frame) => encoder.encode(frame))).finally(() => encoder.close());
  }
  async function decoded(frames: Uint8Array[], codec: VoiceCodec = 'half-rate') {
    const [decoder, sound] = [radioVocoder.decoder(codec), []];
    for (const frame of frames) sound.push(await decoder.decode(frame));
    decoder.close();
    return sound;
  }
  const press = (frames: Uint8Array[], more = {}) => {
    const voice = splitFrames(Buffer.concat(frames), 'full-rate');
    operate(1001, (radio, nowMs) => radio.press({ voice, ...more }, nowMs));
  };
  const dialling = (to: object) => ({ to: { callType: 'interconnect', destination: TELEPHONE_ID, ...to } });
  /** Returns a function that gives what the radio has heard since, but for the filler that covers a delay. */
  function listen(codec: VoiceCodec = 'half-rate') {
    const before = of(1001, 'voice-heard').length;
    const fillers = silenceFrames(codec, 2).map((frame) => toHex(frame));
    return () =>
      of(1001, 'voice-heard')
        .slice(before)
        .flatMap(({ octets }) => splitFrames(octets, codec))
        .filter((frame) => !fillers.includes(toHex(frame)));
  }
  const hangsUp = async () => (operate(1001, (radio, nowMs) => radio.hangUp(nowMs)), idle(1001));
  const metrics = async () => (await fetch(`${system.url}/metrics`)).text();

  beforeAll(async () => {
    chips = await Promise.all([startAmbeServer(), startAmbeServer()]);
    radioVocoder = new VocoderPool(
      [chips[1].address],
      { info: () => undefined, warn: () => undefined },
      { replyMs: 20_000 },
    );
    await radioVocoder.start();
    const pbxPort = await freeSipPort();
    ports = { pbx: pbxPort, trunk: pbxPort + 1 };
    await openPbx();
    let dueAtMs = performance.now();
    clock = setInterval(() => {
      for (; dueAtMs <= performance.now(); dueAtMs += 20)
        for (const phone of phones.filter(({ call }) => call.answered)) {
          const { call, saying, heard, keys } = phone;
          const next = saying.shift() ?? SILENCE;
          call.rtp.onKey = (key) => keys.push(key);
          call.rtp.write(...(typeof next === 'string' ? [SILENCE, next] : [next]));
          heard.push(call.rtp.read());
          phone.loudFrames += spoken(heard.slice(-1)).length;
        }
    }, 10);

    const config = join(dataDir, 'system.yaml');
    writeFileSync(config, JSON.stringify(PLAN));
    const env = {
      TALKPATH_VOCODERS: chips[0].address,
      TALKPATH_PBX_ADDRESS: `127.0.0.1:${ports.pbx}`,
      TALKPATH_PBX_LISTEN: `127.0.0.1:${ports.trunk}`,
    };
    system = await startDemo(
      [process.execPath, TALKPATH, 'up', '--config', config, '--air', await server.listen()],
      dataDir,
      { env },
    );
    // Only now, since radios that hunt through the start-up would slow it.
    server.start();
    administrator = await system.user({ unit: 9001 });
    await idle(1001);
    await until(async () => /^talkpath_telephone_in_service\S* 1$/m.test(await metrics()));
  });

  it.each(['half-rate', 'full-rate'] as const)(
    'carries %s speech both ways when a radio dials',
    async (codec) => {
      const [voice, fullRate] = [await coded(codec), codec === 'full-rate'];
      const heard = listen(codec);
      const phone = await rings(() => press(voice, { fullRate, ...dialling({ digits: '555*1#' }) }));
      expect(phone).toMatchObject({ called: '555*1#', caller: '71001' });
      phone.call.answer();
      await until(() => phone.loudFrames > 25 && radio(1001).state !== 'talking');
      phone.saying.push(...framesOf(SPEECH));
      await until(() => heard().length >= 55);
      if (fullRate) phone.call.hangUp();
      await (fullRate ? idle(1001) : hangsUp().then(() => until(() => phone.ending)));
      expect(of(1001, 'call-left').at(-1).cause).toBe(
        fullRate ? DISCONNECT_CAUSE.telephone : DISCONNECT_CAUSE.user,
      );
      expectSpeech(phone.heard);
      expectSpeech(await decoded(heard(), codec));
    },
  );

  it('dials a speed dial as soon as it is provisioned, and tells the radio that it is busy', async () => {
    const entry = { number: '+15550100', use: 'speed-dial', id: 7 };
    const headers = { 'content-type': 'application/json' };
    const viewWith = (wanted) => awaitView(system.url, wanted, administrator.headers);
    const { revision } = await viewWith(({ revision }) => revision > 0);
    const made = await administrator.fetch(`${system.url}/api/v1/numbers`, {
      method: 'POST',
      headers,
      body: JSON.stringify(entry),
    });
    expect(made.status).toBe(201);
    expect(await (await administrator.fetch(`${system.url}/api/v1/system`)).text()).toContain('+15550100');
    // Call control hands the plan to the trunk as it does to the site.
    await viewWith(({ sites }) => sites[0].revision > revision);
    const phone = await rings(() =>
      press(silenceFrames('half-rate', 2), dialling({ callType: 'speed-dial', speedDial: 7 })),
    );
    expect(phone.called).toBe(entry.number);
    phone.call.hangUp(486);
    await until(() => of(1001, 'talk-outcome').at(-1).cause === CALL_CAUSE.calledBusy);
  });

  it('lets a caller over-dial a radio, and carries keys both ways', async () => {
    const keyed = (keys: string) => [...keys].flatMap((key) => [key, key, key, SILENCE, SILENCE]);
    const phone = phoneOf(pbx.dial('700', { number: '5550199', name: '' }));
    phone.saying.push(...keyed('1001#'));
    await until(() => displayed(1001).some((line) => line.includes('5550199')));
    press([...'55#'].flatMap((key) => [...Array(4).fill(keyFrame(key)), ...silenceFrames('half-rate', 4)]));
    await until(() => phone.keys.length >= 3);
    expect(phone.keys).toEqual([...'55#']);
    const heard = listen();
    phone.saying.push(...Array(10).fill(SILENCE), ...keyed('*'));
    await until(() => heard().filter(keyOfFrame).length >= 4);
    // Another decoder agrees on which key that is.
    const tone = joined(await decoded(heard().filter(keyOfFrame))).subarray(160, 480);
    expect([697, 770, 852, 941, 1209, 1336, 1477].filter((hz) => powerAt(tone, hz) > 1e5)).toEqual([
      941, 1209,
    ]);
    await hangsUp();
  });

  describeWithProgram('chromium', 'a phone patch', () => {
    const open = testBrowser();

    it('is made and ended in the page, and the group hears the telephone', async () => {
      const page = await open(system.url, await system.user({ role: 'dispatcher', unit: 9001 }));
      const patches = panel(page, 'Phone patch');
      const dial = async (number: string) => {
        await patches.getByLabel('Telephone number').fill(number);
        await patches.getByLabel('Patch to').selectOption({ label: 'Fire' });
        await button(patches, 'Dial').click();
      };
      await dial('900');
      await seen(patches, 'may not dial this number');
      const phone = await rings(() => dial('555-0123'));
      await seen(patches, 'Dialling');
      const beep = listen();
      phone.call.answer();
      await seen(patches, 'Connected');
      await until(() => beep().length >= 10);
      const heard = listen();
      phone.saying.push(...framesOf(SPEECH));
      await until(() => heard().length >= 55);
      await button(patches, 'Hang up 5550123').click();
      await seen(patches, 'Ended: a dispatcher ended it');
      await until(() => phone.ending);
      await page.close();
      await idle(1001);
      expectSpeech(await decoded(heard()));
    });
  });

  it('keeps phone patches to a dispatcher’s own groups, and says why one has ended', async () => {
    const [, address] = /The dispatch API is at (\S+)/.exec(system.output());
    const desk = new DispatchClient(address, administrator.token);
    const limited = new DispatchClient(
      address,
      (await system.user({ role: 'dispatcher', groups: [201] })).token,
    );
    const board = desk.open('watch', { topics: [api.Topic.PHONE_PATCHES] });
    const request = { number: '5550123', to: { unit: 1001 } };
    try {
      expect(await limited.codeOf('createPhonePatch', { ...request, to: { group: 200 } })).toBe(
        'PERMISSION_DENIED',
      );
      expect(await desk.codeOf('createPhonePatch', { ...request, number: '5\r\nVia: x' })).toBe(
        'INVALID_ARGUMENT',
      );
      expect(await desk.codeOf('createPhonePatch', { ...request, to: { group: 9 } })).toBe('NOT_FOUND');
      const phone = await rings(() => desk.ask('createPhonePatch', request));
      const { patchId } = await board.sees(
        'phonePatch',
        ({ state }) => state === api.PhonePatchState.DIALLING,
      );
      expect(await limited.codeOf('deletePhonePatch', { patchId })).toBe('PERMISSION_DENIED');
      await expect(desk.ask('createPhonePatch', request)).rejects.toThrow('Every vocoder channel is in use');
      phone.call.hangUp(404);
      const { reason } = await board.sees('phonePatch', ({ state }) => state === api.PhonePatchState.ENDED);
      expect(reason).toBe('there is no such telephone number or speed dial (SIP 404)');
    } finally {
      board.call.cancel();
      for (const client of [desk, limited]) client.close();
    }
  });

  describeWithProgram('sipp', 'sipp', () => {
    it('rings a radio by its direct number, and is heard', async () => {
      await pbx.close().then(() => (pbx = undefined));
      const file = join(dataDir, 'speech.ulaw');
      writeFileSync(file, mulaw.encode(joined([...Array(50).fill(SILENCE), SPEECH])));
      const heard = listen();
      const steps = [
        ...[
          asks('INVITE', 1, { body: offer().replace('[media_port]', '[rtpstream_audio_port]') }),
          gets(100),
          gets(180),
          gets(200),
          asks('ACK', 1),
        ],
        ...[
          `<nop><action><exec rtp_stream="${file},1,0"/></action></nop>`,
          gets('BYE'),
          replies(200, { tagged: true }),
        ],
      ];
      const played = sipp(dataDir, ports.pbx, steps, ['-s', '71001', `127.0.0.1:${ports.trunk}`]);
      await until(() => displayed(1001).some((line) => line.includes('5550100')));
      press(silenceFrames('half-rate', 2));
      await until(() => heard().length >= 55);
      await Promise.all([hangsUp(), played]);
      expectSpeech(await decoded(heard()));
    });
  });

  it('has the calls in its history and its metrics', async () => {
    const calls = async () =>
      (await (await administrator.fetch(`${system.url}/api/v1/calls?outcome=all&unit=1001&group=0`)).json())
        .items;
    await until(async () => (await calls())[3]?.reason);
    expect((await calls()).slice(0, 4)).toMatchObject([
      { caller: 1001, callee: TELEPHONE_ID, reason: 'cancelled' },
      { caller: 1001, callee: TELEPHONE_ID, reason: 'hung-up' },
      { caller: 1001, callee: TELEPHONE_ID, refusal: 'called-busy' },
      { caller: TELEPHONE_ID, callee: 1001, reason: 'cancelled' },
    ]);
    expect(await metrics()).toMatch(
      /^talkpath_telephone_calls_total\{kind="from-radio",cause="called-busy",connected="false".*\} 1$/m,
    );
    expect(await metrics()).toMatch(/^talkpath_telephone_pbx_up\S* 1$/m);
    expect(await metrics()).toMatch(/^talkpath_telephone_free_lines\S* 4$/m);
  });
});
