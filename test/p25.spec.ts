/** P25 against outside evidence, and on a virtual clock. The scenarios in examples/scenarios/p25 cover the rest. */
import { HistoryStore, HistoryWriter, openDatabase } from '@talkpath/database';
import { integratePhase, Random } from '@talkpath/dsp';
import { decodeEfr, decodeEhr, encodeEfr, encodeEhr, toHex } from '@talkpath/nxdn-core';
import { Gateway } from '@talkpath/nxdn-site';
import { encodeFrame, encodeHeader, frameMsOf, Modulator } from '@talkpath/p25-core';
import { Receivers, SpokenOver } from '@talkpath/p25-site';
import { readVoice, readWav } from '@talkpath/recordings';
import { madeUpVoice, scenarioSchema, Simulation, type SimulationOptions } from '@talkpath/simulator';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { ladderOf } from '../apps/admin/src/history/ladder';
import { scratchFolder } from './support/cli';
import { decodeJson, isGood, writeWav } from './support/decode';
import { CAPTURES, describeWithCaptures, findProgram, ROOT } from './support/needs';
import { testPostgres } from './support/postgres';
import { simulate } from './support/simulate';

const folder = scratchFolder();
const VOICE = join(CAPTURES, 'p25-trunked-voice.wav');
const readPlan = () => parse(readFileSync(join(ROOT, 'examples/scenarios/plans/p25.yaml'), 'utf8'));
const p25Radio = (id: number, group = 7455) => ({ id, site: 1, channel: 9, group });
const voiceOf = (lines): string[] => lines.flatMap(({ voice = [] }) => voice);
const said = (lines, type: string) =>
  lines.flatMap(({ messages }) => messages).filter((each) => each.type === type);

function record(scenario: object, ...args: string[]) {
  writeFileSync(join(folder, 'call.yaml'), stringify({ plan: readPlan(), ...scenario }));
  return simulate(join(folder, 'call.yaml'), '--record', folder, ...args);
}

describeWithCaptures('P25 recordings', () => {
  let call;
  beforeAll(() => void (call = decodeJson([VOICE])));

  it('a voice channel gives its frames and link control', () => {
    const count = (channel: string) => call.filter(({ blocks }) => blocks[0]?.channel === channel).length;
    expect(['HDU', 'LDU1', 'LDU2', 'TDULC'].map(count)).toEqual([1, 10, 9, 48]);
    expect(new Set(call.map(({ protocol, bitRate, nac }) => `${protocol} ${bitRate} ${nac}`))).toEqual(
      new Set([`p25 9600 ${0x1f5}`]),
    );
    // The site stopped in the middle of its last LDU1, and sent the rest as filler.
    expect(call.filter((line) => !isGood(line)).map(({ time }) => time.toFixed(2))).toEqual(['5.82']);
    expect(new Set(said(call, 'LC_GRP_V_CH_USR').map(({ group, source }) => `${group} ${source}`))).toEqual(
      new Set(['7455 0', '7455 4270002']),
    );
    expect(said(call, 'LC_CALL_TRM_CAN')).toHaveLength(4);
    const corrected = readVoice(VOICE).halves.map((frame) => decodeEfr(frame).correctedBits);
    expect(corrected.slice(0, 165)).toEqual(Array(165).fill(0));
  });

  it('a control channel gives its 27 frames, the last as far as it was recorded', () => {
    const lines = decodeJson([join(CAPTURES, 'p25-control-48k.cu8'), '--format', 'cu8', '--rate', '48000']);
    expect(lines).toMatchObject(Array(27).fill({ protocol: 'p25', nac: 0x140, direction: 'outbound' }));
    expect(lines.flatMap(({ blocks }) => blocks)).toMatchObject(
      Array(79).fill({ channel: 'TSBK', ok: true }),
    );
    expect(said(lines, 'NET_STS_BCST')[0]).toMatchObject({ wacn: 0xbee00, system: 0x14c });
    expect(said(lines, 'RFSS_STS_BCST')[0]).toMatchObject({
      rfss: 5,
      site: 9,
      channel: { frequencyHz: 381_725_000 },
    });
  });

  it('P25 and NXDN may follow each other in one file', () => {
    const nxdn = readFileSync(join(CAPTURES, 'nxdn4800-voice-iq.wav')).subarray(44, 44 + 4 * 96_000);
    const p25 = Int16Array.from(
      readFileSync(join(CAPTURES, 'p25-control-48k.cu8')),
      (value) => 128 * (value - 127.5),
    );
    const input = Buffer.concat([nxdn, Buffer.from(p25.buffer), nxdn]);
    const letters = decodeJson(['-', '--format', 'cs16', '--rate', '48000'], { input }).map(
      ({ protocol }) => protocol[0],
    );
    expect(letters.join('')).toMatch(/^n{12,}p{27}n{12,}$/);
  });

  it('the recorded call reaches NXDN radios at another site unchanged, and the answer goes back', () => {
    const audio = readWav(VOICE).samples.subarray(0, 8.2 * 48_000);
    const speech = audio.subarray(3 * 48_000, 5 * 48_000);
    const rms = Math.sqrt(speech.reduce((sum, sample) => sum + sample ** 2, 0) / speech.length);
    const iq = new Float32Array(2 * audio.length);
    integratePhase(audio, 1_400 / rms / 48_000, 0, 0, iq);
    const air = writeWav(
      join(folder, 'air.wav'),
      iq.map((value) => value / 2),
      { sampleRate: 48_000, channels: 2 },
    );
    const { calls } = record(
      {
        seconds: 12,
        radios: [{ id: 1001, site: 2, group: 200, fullRate: true }],
        p25: { radios: [p25Radio(4270001)] },
        script: [{ at: 9.5, radio: 1001, talk: 0.72, fullRate: true }],
        expect: [{ radio: 4270001, hears: 1001 }],
      },
      ...['--inject', `1:9=${air}`],
    );
    const far = decodeJson([join(folder, 'site2-ch12-out.wav')]);
    const [recorded, heard] = [voiceOf(call), voiceOf(far)];
    expect(recorded).toHaveLength(171);
    expect(heard.slice(0, 171)).toEqual(recorded);
    expect(said(far, 'VCALL')[0]).toMatchObject({ source: 1902, destination: 200, mode: '9600-EFR' });
    const talks = calls.filter(({ type }) => type === 'talk-started').map(({ unit, site }) => [unit, site]);
    expect(talks).toEqual([
      [1902, 1],
      [1001, 2],
    ]);
  });
});

// No distribution packages it, so even CI may be without it.
(findProgram('dsd-fme') ? it : it.skip)('dsd-fme reads our call, its broadcasts and its end', () => {
  record({
    seconds: 8,
    radios: [{ id: 1001, site: 2, group: 200, fullRate: true }],
    script: [{ at: 1.5, radio: 1001, talk: 3, fullRate: true }],
  });
  // It averages only half of each symbol. A radio's audio filter would make up the rest of the receive filter.
  const { samples } = readWav(join(folder, 'site1-ch9-out.wav'));
  const filtered = samples.map((_, at) => samples.subarray(at, at + 8).reduce((sum, each) => sum + each) / 8);
  const file = writeWav(join(folder, 'filtered.wav'), filtered, { sampleRate: 48_000, channels: 1 });
  const { stderr } = spawnSync('dsd-fme', ['-f1', '-i', file, '-o', 'null'], {
    encoding: 'latin1',
    cwd: folder,
    timeout: 60_000,
  });
  expect(stderr.match(/nac: \[ *1F5\] src: \[ *101001\] tg: \[ *7455\].*LDU/g).length).toBeGreaterThan(12);
  expect(stderr).toMatch(/Group Voice Channel User - Group 7455 Source 101001[^]*Call Termination/);
  // It counts the first sight of a NAC as a correction.
  expect(stderr).toMatch(/audio errors: 0\s+Total header errors: 1\s+Total irrecoverable header errors: 0/);
});

describe('on a virtual clock', () => {
  function run(
    written: object,
    change: (plan) => void = () => undefined,
    options: Partial<SimulationOptions> = {},
  ) {
    const plan = readPlan();
    change(plan);
    const scenario = scenarioSchema.parse({ plan, air: { model: 'frames' }, ...written });
    const outcome = new Simulation(scenario, { plan: scenario.plan, ...options }).finish();
    expect([...outcome.verdicts.filter(({ ok }) => !ok), ...outcome.violations]).toEqual([]);
    return outcome;
  }

  const heardFrom = (modulator: Modulator) => (_, channel, direction, iq, count) =>
    channel === 9 && direction === 'inbound' && iq.set(modulator.renderIq(count));

  it.each([4800, 9600])(
    'half-rate speech goes through the vocoders both ways, in order, at %i bps',
    (bitRate) => {
      const asked = { 'half-rate': [], 'full-rate': [] };
      const answered = { 'half-rate': [], 'full-rate': [] };
      // It keeps the bits that the two rates have room for, so that each frame can be followed.
      const transcode = ({ to, frames }) => {
        const kept = frames.map((frame) =>
          (to === 'half-rate' ? decodeEfr : decodeEhr)(frame).octets.subarray(0, 6),
        );
        const result = kept.map((bits) =>
          to === 'half-rate'
            ? encodeEhr(Uint8Array.of(...bits, 0))
            : encodeEfr(Uint8Array.of(...bits, 0, 0, 0, 0, 0)),
        );
        asked[to].push(...frames);
        answered[to].push(...result.map(toHex));
        return result;
      };
      let [far, back] = ['', ''];
      const receivers = new Receivers(48_000);
      let nowMs = 0;
      run(
        {
          seconds: 7,
          radios: [{ id: 1001, site: 2, group: 201 }],
          p25: { radios: [p25Radio(4270001, 7456)], script: [{ at: 1, radio: 4270001, talk: 1.44 }] },
          script: [{ at: 3.7, radio: 1001, talk: 1.44 }],
        },
        ({ system }) => (system.bitRate = bitRate),
        {
          transcode,
          onFrame({ site, direction, frame }) {
            if (site === 2 && direction === 'outbound' && frame.kind === 'voice')
              for (const half of frame.halves) if (half.kind === 'vch') far += toHex(half.octets);
          },
          probe(_, channel, direction, iq, count) {
            if (channel !== 9 || direction !== 'outbound') return;
            const reception = { receiver: '', kind: 'iq', iq: iq ?? new Float32Array(2 * count) } as const;
            for (const { frame } of receivers.push([reception], nowMs, (nowMs += 10)))
              if ('voice' in frame) back += frame.voice.map(toHex).join('');
          },
        },
      );
      expect([asked['half-rate'].length, asked['full-rate'].length]).toEqual([72, 72]);
      expect(far).toContain(answered['half-rate'].join(''));
      expect(back).toContain(answered['full-rate'].join(''));
    },
  );

  it('a call that only its header says is ciphered does not cross', () => {
    const over = new SpokenOver(0x1f5, { type: 'LC_GRP_V_CH_USR', group: 7455, source: 4270001 });
    over.push(madeUpVoice(0.18, true, new Random(1)));
    const header = { ...over.next(), block: encodeHeader({ algorithm: 0x84, group: 7455 }) };
    const modulator = new Modulator({ sampleRate: 48_000 });
    modulator.send(encodeFrame(header), 500);
    modulator.send(encodeFrame(over.next()), 500 + frameMsOf(header));
    run(
      {
        seconds: 1.5,
        expect: [
          { site: 1, sees: ['HEADER out algorithm=0x84'], never: ['VCALL_ASSGN'] },
          { radio: 'controller', displays: ['1901 did not cross: it is ciphered'] },
        ],
      },
      undefined,
      { probe: heardFrom(modulator) },
    );
  });

  it("a maker's own words are all repeated, and the talker's word ends the transmission", () => {
    const user = new SpokenOver(0x1f5, { type: 'LC_GRP_V_CH_USR', group: 7455, source: 4270001 }).user;
    const own = [1, 2, 3, 4].map((part) => Uint8Array.of(0x15, 0x90, part, 0, 0, 0, 0, 0, 0));
    const voice = madeUpVoice(0.18, true, new Random(1));
    const modulator = new Modulator({ sampleRate: 48_000 });
    [user, ...own].forEach((block, at) =>
      modulator.send(encodeFrame({ nac: 0x1f5, unit: 'LDU1', block, voice }), 200 + 180 * at),
    );
    const { messages } = run({ seconds: 2 }, undefined, { probe: heardFrom(modulator) });
    const sent = messages.filter(({ channel, direction }) => channel === 9 && direction === 'outbound');
    expect(sent.filter(({ message }) => message.type === 'LC_UNKNOWN')).toMatchObject(
      own.map((octets) => ({ message: { octets }, via: ['LDU1 '] })),
    );
    expect(sent.findLast(({ message }) => message.type === 'LC_GRP_V_CH_USR').via).toContain('TDULC ');
  });

  it('a failed radio takes the channel out of its groups, and it comes back in the middle of a call', () =>
    void run({
      seconds: 9.5,
      radios: [{ id: 1001, site: 2, group: 200, fullRate: true }],
      p25: { radios: [p25Radio(4270001)], script: [{ at: 1, radio: 4270001, talk: 0.5 }] },
      script: [{ at: 2, radio: 1001, talk: 6, fullRate: true }],
      faults: [{ at: 0.5, for: 3.5, fault: 'radio', site: 1, channel: 9 }],
      expect: [
        { site: 1, never: ['VCALL_ASSGN @0-4', 'VCALL_ASSGN_DUP @0-4', 'HEADER out @0-4'] },
        { site: 2, never: ['VCALL source=1901'] },
        { radio: 4270001, hears: 1001, atLeast: 0.5, atMost: 0.8 },
      ],
    }));

  describe('history', () => {
    const postgres = testPostgres();

    it("has a call's P25 side, with no repeats, and a refused call's too", async () => {
      const air = [];
      const { takeEffects } = Gateway.prototype;
      const spy = jest.spyOn(Gateway.prototype, 'takeEffects').mockImplementation(function (this: Gateway) {
        const effects = takeEffects.call(this);
        const { site } = this['options'];
        for (const effect of effects) if (effect.type === 'air') air.push({ site, ...effect.record });
        return effects;
      });
      const { calls } = run(
        {
          seconds: 9,
          radios: [{ id: 1001, site: 2, group: 200, fullRate: true }],
          p25: {
            radios: [p25Radio(4270001), p25Radio(4270002)],
            script: [
              { at: 1, radio: 4270001, talk: 1.8 },
              { at: 7.5, radio: 4270002, talk: 0.5 },
            ],
          },
          script: [{ at: 3.8, radio: 1001, talk: 0.72, fullRate: true }],
          changes: [{ at: 0.5, unit: 1902, enabled: false }],
        },
        (plan) => (plan.timers = { holdMs: 1_500 }),
      );
      spy.mockRestore();
      const broadcasts = air.filter(({ type }) => /^LC_.*(BCST|UPDT)$/.test(type)).map(({ type }) => type);
      expect(broadcasts).toEqual(['LC_NET_STS_BCST', 'LC_RFSS_STS_BCST', 'LC_SYS_SRV_BCST', 'LC_CH_ID_UPDT']);

      const database = await openDatabase(await postgres.createDatabase());
      try {
        const [writer, store] = [new HistoryWriter(database), new HistoryStore(database)];
        const records = (events) => events.map((event, sequence) => ({ producer: 'test', sequence, event }));
        await writer.addAirTraffic(records(air));
        await writer.addCallEvents(records(calls.map((event) => ({ event }))));
        const p25Side = async (type: string) => {
          const { callId } = calls.find((event) => event.type === type);
          const { ladder } = await ladderOf(store, await store.call(callId));
          return ladder.flatMap(({ channel, from, label, text }) =>
            channel === 9 ? `${from}: ${label} ${text.match(/source=\d+/) ?? ''}`.trim() : [],
          );
        };
        const [asked, repeated] = ['radio 1901', 'site 1'].map(
          (from) => `${from}: LC_GRP_V_CH_USR source=4270001`,
        );
        expect(await p25Side('started')).toEqual([
          ...[asked, repeated, asked],
          ...['site 1: HEADER', 'site 1: LC_GRP_V_CH_USR source=101001', 'site 1: LC_CALL_TRM_CAN'],
        ]);
        expect(await p25Side('refused')).toEqual([
          'radio 1902: LC_GRP_V_CH_USR source=4270002',
          'site 1: LC_GRP_V_CH_USR source=4270002',
          'site 1: LC_CALL_TRM_CAN',
        ]);
      } finally {
        await database.close();
      }
    });
  });

  it('an emergency in another tied group takes the channel from a P25 talker', () =>
    void run(
      {
        seconds: 6,
        radios: [{ id: 1001, site: 2, group: 201, fullRate: true }],
        p25: {
          radios: [p25Radio(4270001), p25Radio(4270002, 7456)],
          script: [{ at: 1, radio: 4270001, talk: 4.5 }],
        },
        script: [{ at: 2, radio: 1001, talk: 1, emergency: true, fullRate: true }],
        expect: [
          { radio: 4270002, hears: 1001, displays: ['emergency from 101001'] },
          { site: 1, sees: ['LC_GRP_V_CH_USR out source=101001', 'LC_GRP_V_CH_USR out source=4270001'] },
        ],
      },
      ({ groups }) => (groups[1].codec = 'full-rate'),
    ));

  it('where calls ring, a P25 radio answers at once and the caller may talk', () =>
    void run(
      {
        seconds: 6.5,
        radios: [{ id: 1001, site: 2, group: 200, fullRate: true }],
        p25: { radios: [p25Radio(4270001)] },
        script: [1.5, 4].map((at) => ({ at, radio: 1001, talk: 0.72, to: 1901, fullRate: true })),
        expect: [{ radio: 4270001, hears: 1001, atLeast: 0.5 }],
      },
      ({ system }) => (system.individualCalls = 'ring'),
    ));

  it('calls cross through a failover and at a site that is cut off, and a new map takes effect', () =>
    void run(
      {
        seconds: 17,
        radios: [{ id: 1001, site: 1, group: 200, fullRate: true }],
        p25: {
          radios: [p25Radio(4270001), p25Radio(4270002), p25Radio(4270003, 99)],
          script: [
            { at: 2, radio: 4270001, talk: 2 },
            { at: 7, radio: 4270003, talk: 0.5 },
            { at: 14, radio: 4270003, talk: 0.5 },
          ],
        },
        faults: [
          { at: 1.9, fault: 'failover' },
          { at: 9, fault: 'isolate', site: 1 },
        ],
        changes: [
          {
            at: 6,
            site: 1,
            set: { p25: [{ channel: 9, nac: 0x1f5, groups: [{ p25: 99, id: 200 }], unmappedUnit: 1900 }] },
          },
        ],
        expect: [
          { radio: 1001, hears: 4270001 },
          { radio: 1001, hears: 4270003 },
          {
            site: 1,
            sees: ['LC_ADJ_STS_BCST site=2 channel=1-0', 'LC_SYS_SRV_BCST !available=network-active'],
          },
        ],
      },
      ({ sites }) => (sites[1].p25 = [{ channel: 19, wacn: 0xabcde, unmappedUnit: 1010 }]),
    ));
});
