/** Calls cross between P25 and NXDN through real services, with radios on simulated air. The tests run in order. */
import { Random } from '@talkpath/dsp';
import { EFR_SILENCE, toHex } from '@talkpath/nxdn-core';
import { Receivers } from '@talkpath/p25-site';
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE as sampleRate } from '@talkpath/radio-port';
import { AirServer } from '@talkpath/sample-link';
import { madeUpVoice, P25Radio, SampleAir, scenarioSchema, Users } from '@talkpath/simulator';
import { toneFrames, VocoderPool, type VoiceCodec } from '@talkpath/vocoder';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Member } from '../apps/cli/src/cluster/member';
import { describeWithVocoder, madeUpSpeech, startAmbeServer } from './support/ambe-server';
import { metricOf, testZone } from './support/small-zone';
import { until } from './support/until';

const P25_CHANNEL = 9;
const [FULL_RATE, HALF_RATE] = [200, 201];
const groups = [FULL_RATE, HALF_RATE].map((id) => ({ p25: 7000 + id, id }));
const plan = {
  system: { code: 77, bitRate: 9600 },
  timers: { holdMs: 0 },
  sites: [
    {
      code: 1,
      controlChannel: 1,
      trafficChannels: [2, 3],
      p25: [{ channel: P25_CHANNEL, groups, unmappedUnit: 9 }],
    },
  ],
  units: [{ id: '1-9' }],
  groups: [
    { id: FULL_RATE, codec: 'full-rate' },
    { id: HALF_RATE, codec: 'half-rate' },
  ],
};
const zone = testZone(plan);

/** What each radio has heard. A group has one NXDN radio, whose ID is 1 or 2, and one P25 radio. */
const heard = new Map<number, Uint8Array[]>();
const heardBy = (unit: number) => heard.get(unit) ?? [];
const listen = (unit: number, event) =>
  event.type === 'voice-heard' && heard.set(unit, [...heardBy(unit), event.octets]);
const radios = groups.map(({ id: group }, at) => ({ id: at + 1, site: 1, group, fullRate: true, on: false }));
const scenario = scenarioSchema.parse({ plan, radios });
const users = new Users(scenario, {
  network: scenario.plan.network,
  seed: 1,
  observer: (event) => listen(event.unit, event),
});
const p25Radios = groups.map(
  ({ p25: group }, at) =>
    new P25Radio(
      { id: 5_000_001 + at, site: 1, channel: P25_CHANNEL, group, nac: 0x293, ciphered: false },
      sampleRate,
      (event) => listen(5_000_001 + at, event),
    ),
);
const air = new SampleAir(users.field, { sampleRate }, new Random(1));
const receivers = new Receivers(sampleRate);
const server = new AirServer((outbound) => {
  const iq = outbound.get(1)?.get(P25_CHANNEL) ?? new Float32Array(2 * BLOCK_SAMPLES);
  for (const { frame, startMs } of receivers.push(
    [{ receiver: '', kind: 'iq', iq }],
    air.nowMs,
    air.nowMs + BLOCK_MS,
  ))
    for (const radio of p25Radios) radio.hear(frame, startMs);
  users.advance(air.nowMs);
  const inbound = air.step(outbound, BLOCK_SAMPLES);
  const [first, second] = p25Radios.map(({ modulator }) => modulator.renderIq(BLOCK_SAMPLES));
  inbound.get(1).set(
    P25_CHANNEL,
    first.map((sample, at) => sample + second[at]),
  );
  return inbound;
});

let vocoderPort: number;
let gateway: Member;
const idle = () => until(() => users.field.radios.every(({ state }) => state === 'idle'));

const logged = (text: string) => until(() => readFileSync(gateway.logFile, 'utf8').includes(text));

beforeAll(async () => {
  const AIR = await server.listen();
  server.start();
  // The vocoder will come later, on a port that is free now.
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  vocoderPort = socket.address().port;
  socket.close();
  const VOCODERS = `udp://127.0.0.1:${vocoderPort}?channels=3&fullRate=true`;
  gateway = await zone.run('site-gateway', { SITE: '1', CALL_CONTROL: zone.core.address, AIR, VOCODERS });
  await until(async () => (await metricOf(gateway, 'talkpath_site_mode', '"wide-area"')) === 1);
  for (const { unit } of users.field.radios)
    users.field.operate(unit, (radio, nowMs) => radio.switchOn(nowMs));
  await until(() => users.field.radios.every(({ registeredSite }) => registeredSite));
  await idle();
});
afterAll(() => server.close());

it('full-rate speech crosses bit for bit, both ways', async () => {
  const [call, answer] = [1, 2].map((seed) => madeUpVoice(0.72, true, new Random(seed)));
  p25Radios[0].press({ voice: call }, air.nowMs);
  await until(() => heardBy(1).length >= call.length);
  expect(heardBy(1).map(toHex)).toEqual(call.map(toHex));
  await idle();
  users.field.operate(1, (radio, nowMs) => radio.press({ voice: answer, fullRate: true }, nowMs));
  await until(() => heardBy(5_000_001).length >= answer.length);
  expect(heardBy(5_000_001).map(toHex)).toEqual(answer.map(toHex));
});

it('a call at half rate is refused, with the reason, while there is no vocoder', async () => {
  p25Radios[1].press({ voice: toneFrames('full-rate', 9) }, air.nowMs);
  await logged('the call is at half rate: No vocoder can be reached');
  expect(heardBy(2)).toEqual([]);
});

describeWithVocoder('with a vocoder', () => {
  it('speech crosses both ways as a second vocoder converts it', async () => {
    const chips = await Promise.all([vocoderPort, 0].map((port) => startAmbeServer({ channels: 3, port })));
    const pool = new VocoderPool([chips[1].address], { info: () => undefined, warn: () => undefined });
    async function convert(to: VoiceCodec, from: VoiceCodec | undefined, frames) {
      const [decoder, encoder] = [from && pool.decoder(from), pool.encoder(to)];
      const converted: Uint8Array[] = [];
      for (const frame of frames)
        converted.push(await encoder.encode(decoder ? await decoder.decode(frame) : frame));
      [decoder, encoder].forEach((coder) => coder?.close());
      return converted;
    }
    const hexOf = (frames: Uint8Array[]) => frames.map(toHex).join('');
    try {
      await Promise.all([pool.start(), logged('A vocoder is online'), idle()]);
      const speech = madeUpSpeech(0.72);
      const samples = Array.from({ length: 36 }, (_, at) => speech.subarray(160 * at, 160 * (at + 1)));
      const call = await convert('full-rate', undefined, samples);
      p25Radios[1].press({ voice: call }, air.nowMs);
      const halfRate = await convert('half-rate', 'full-rate', call);
      await until(() => heardBy(2).length >= 18);
      expect(hexOf(heardBy(2))).toBe(hexOf(halfRate));

      await idle();
      users.field.operate(2, (radio, nowMs) => radio.press({ voice: heardBy(2) }, nowMs));
      const fullRate = await convert('full-rate', 'half-rate', halfRate);
      // A vocoder that falls behind is covered with silence.
      const silence = new Set(EFR_SILENCE.map(toHex));
      const spoken = (frames: Uint8Array[]) => frames.map(toHex).filter((hex) => !silence.has(hex));
      await until(() => spoken(heardBy(5_000_002)).length >= spoken(fullRate).length);
      expect(spoken(heardBy(5_000_002))).toEqual(spoken(fullRate));
    } finally {
      await pool.close();
      await Promise.all(chips.map((chip) => chip.stop()));
    }
  });
});
