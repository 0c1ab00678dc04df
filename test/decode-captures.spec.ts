import { mix } from '@talkpath/dsp';
import { decodeEhr } from '@talkpath/nxdn-core';
import { readVoice, readWav } from '@talkpath/recordings';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, talkpath } from './support/cli';
import { decodeJson, isGood, writeWav } from './support/decode';
import { CAPTURES, describeWithCaptures } from './support/needs';

const capture = (name: string) => join(CAPTURES, `${name}.wav`);

/** What a separate decoder read. Its CAC has one more octet than ours, for the null bits. */
function referenceFrames(name: string) {
  const lines = readFileSync(join(CAPTURES, 'expected', `${name}.txt`), 'utf8').split('\n');
  return lines
    .filter((line) => /^\d/.test(line))
    .map((line) => {
      const [time, , lich, ...fields] = line.trim().split(' ');
      const blocks = fields
        .map((field) => field.split(':'))
        .map(([channel, crc, hex]) => ({ channel, ok: crc === 'ok', hex: hex.slice(0, 38) }));
      return { time: Number(time), lich: parseInt(lich, 16), blocks };
    })
    .filter(isGood);
}

describeWithCaptures('talkpath decode on off-air recordings', () => {
  const folder = scratchFolder();

  it.each([
    ['nxdn4800-control', 4800, 225],
    ['nxdn9600-control', 9600, 168],
    ['nxdn4800-voice-iq', 4800, 131],
    ['nxdn9600-voice-iq', 9600, 359],
    ['nxdn4800-idle-bursts', 4800, 5],
  ])('reads every frame of %s', (name, bitRate, count) => {
    const lines = decodeJson([capture(name)]);
    const reference = referenceFrames(name);
    expect(reference).toHaveLength(count);
    for (const { time, lich, blocks } of reference) {
      const same = lines.filter((line) => Math.abs(line.time - time) < 0.003);
      expect(same).toMatchObject([{ protocol: 'nxdn', bitRate, lich, blocks }]);
    }
  });

  const lowPass = (timeConstantS: number) => (samples: Float32Array, rate: number) => {
    const share = 1 - Math.exp(-1 / (timeConstantS * rate));
    let held = 0;
    return samples.map((sample) => (held += share * (sample - held)));
  };
  const highPass = (cornerHz: number) => (samples: Float32Array, rate: number) =>
    lowPass(1 / (2 * Math.PI * cornerHz))(samples, rate).map((low, i) => samples[i] - low);
  const clip = (samples: Float32Array) => {
    const most = 1.6 * samples.map(Math.abs).sort()[samples.length >> 1];
    return samples.map((sample) => (sample > most ? most : sample < -most ? -most : sample));
  };
  const detune = (hz: number) => (samples: Float32Array, rate: number) => {
    mix(samples, hz / rate);
    return samples;
  };

  it.each([
    ['de-emphasised by 75 µs', 'nxdn9600-control', 168, lowPass(75e-6)],
    ['de-emphasised by 750 µs', 'nxdn9600-control', 168, lowPass(750e-6)],
    ['blocked below 100 Hz', 'nxdn4800-control', 225, highPass(100)],
    ['clipped', 'nxdn4800-control', 225, clip],
    ['3 kHz off centre', 'nxdn4800-voice-iq', 131, detune(3000)],
    ['8 kHz off centre', 'nxdn9600-voice-iq', 359, detune(-8000)],
  ])('loses nothing when a recording is %s', (_, name, count, damage) => {
    const { samples, ...format } = readWav(capture(name));
    const path = writeWav(join(folder, 'damaged.wav'), damage(samples, format.sampleRate), format);
    expect(decodeJson([path]).filter(isGood)).toHaveLength(count);
  });

  it('tells the story of a call', () => {
    const { stdout } = talkpath(['decode', capture('nxdn4800-voice-iq')]);
    expect(stdout).toMatch(/VCALL .*source=901[^]*talker alias "REPEATER"[^]*TX_REL[^]*131 frames: 131 good/);
  });

  it('gives speech whose own error correction has nothing to do', () => {
    const { bitRate, halves } = readVoice(capture('nxdn4800-voice-iq'));
    expect([bitRate, halves.length]).toEqual([4800, 256]);
    const corrected = halves.flatMap((half) =>
      [half.subarray(0, 9), half.subarray(9)].map((vch) => decodeEhr(vch).correctedBits),
    );
    expect(new Set(corrected)).toEqual(new Set([0]));
  });
});
