import fc from 'fast-check';
import { ExtensionProfiles, ProtectionProfileAes128CmHmacSha1_80, RtpHeader, SrtpSession } from 'werift-rtp';
import { SrtpCipher } from './cipher';
import { HEADER_OCTETS, readEnvelope, rolloversOf, writeHeader } from './header';
import { newMediaKey } from './media-key';
import { MediaSession } from './media-session';
import { ReplayWindow } from './replay-window';

const hex = (text: string) => Buffer.from(text, 'hex');

describe('the cipher', () => {
  // The master key and salt of RFC 3711 B.3, and the packet that libsrtp's own tests make with them.
  const master = hex('e1f97a0d3e018be0d64fa32c06de4139' + '0ec675ad498afeebb6960b3aabe6');
  const header = hex('800f1234decafbadcafebabe');
  const packet = Buffer.concat([header, hex('4e55dc4ce79978d88ca4d215949d2402' + 'b78d6acc99ea179b8dbb')]);
  const payload = Buffer.alloc(16, 0xab);
  const cipher = new SrtpCipher(master, master);

  it('agrees with the published packet', () => {
    expect(cipher.protect(header, payload, 0)).toEqual(packet);
    expect(cipher.unprotect(packet, 12, 0)).toEqual(payload);
  });

  it("makes the same packets as werift's own transform, header and all", () => {
    const [key, salt] = [master.subarray(0, 16), master.subarray(16)];
    const keys = { localMasterKey: key, localMasterSalt: salt, remoteMasterKey: key, remoteMasterSalt: salt };
    const theirs = new SrtpSession({ profile: ProtectionProfileAes128CmHmacSha1_80, keys }).localContext
      .cipher;
    const name = { end: 7, endNonce: 0x0102030405060708n, relayNonce: 0xf1f2f3f4f5f6f7f8n };
    const whole = (bits: number) => fc.integer({ min: 0, max: 2 ** bits - 1 });
    fc.assert(
      fc.property(
        whole(48),
        whole(32),
        fc.uint8Array({ maxLength: 1_100, size: 'max' }),
        (index, ssrc, octets) => {
          const [text, rollovers] = [Buffer.from(octets), rolloversOf(index)];
          const element = hex(
            `000000070102030405060708f1f2f3f4f5f6f7f8${rollovers.toString(16).padStart(8, '0')}`,
          );
          const rtp = new RtpHeader({
            ...{ payloadType: 96, sequenceNumber: index % 0x1_0000, ssrc },
            ...{ extensionProfile: ExtensionProfiles.TwoByte, extensions: [{ id: 1, payload: element }] },
          });
          const expected = theirs.encryptRtp(rtp, text, rollovers);
          expect(cipher.protect(writeHeader(name, index, ssrc), text, rollovers).equals(expected)).toBe(true);
          expect(cipher.unprotect(expected, HEADER_OCTETS, rollovers)?.equals(text)).toBe(true);
          expect(readEnvelope(expected)).toEqual({ ...name, index });
        },
      ),
      { seed: 1, examples: [[0, 0, new Uint8Array()]] },
    );
  });

  it('authenticates the roll-over counter', () => {
    expect(cipher.unprotect(packet, 12, 1)).toBeUndefined();
  });
});

describe('a session', () => {
  const key = newMediaKey();
  const name = { end: 7, endNonce: 1n, relayNonce: 2n };
  const speech = Buffer.from('eighteen octets...');
  const pair = () => [new MediaSession('end', key, name), new MediaSession('relay', key, name)];
  const open = (session: MediaSession, packet: Buffer) => {
    const envelope = readEnvelope(packet);
    return envelope ? session.open(packet, envelope) : 'malformed';
  };

  it('opens a packet once, and not when it is reflected', () => {
    const [end, relay] = pair();
    const packet = end.seal(speech);
    expect(packet.includes(speech)).toBe(false);
    expect([open(relay, packet), open(relay, packet), open(end, packet)]).toEqual([
      speech,
      'replayed',
      'forged',
    ]);
  });

  it('refuses a packet with any bit changed, or cut short, and is none the worse', () => {
    const [end, relay] = pair();
    const packet = end.seal(speech);
    const outcomes = new Set<unknown>();
    for (let bit = 0; bit < packet.length * 8; bit++) {
      const changed = Buffer.from(packet);
      changed[bit >> 3] ^= 1 << (bit & 7);
      outcomes.add(open(relay, changed)).add(open(relay, packet.subarray(0, bit >> 3)));
    }
    expect(outcomes).toEqual(new Set(['forged', 'malformed']));
    expect(open(relay, packet)).toEqual(speech);
  });

  it.each([{ end: 8 }, { endNonce: 3n }, { relayNonce: 3n }])('has other keys than one with %p', (other) => {
    const packet = new MediaSession('end', key, { ...name, ...other }).seal(speech);
    expect(open(pair()[1], packet)).toBe('forged');
  });

  it('survives heavy loss and reordering around the wrap of the sequence number', () => {
    const [end, relay] = pair();
    const kept = new Map([0, 65_000, 65_535, 65_536, 66_000].map((index) => [index, speech]));
    for (let index = 0; index <= 66_000; index++) {
      const packet = end.seal(speech);
      if (kept.has(index)) kept.set(index, Buffer.from(packet));
    }
    const outcomes = [65_000, 66_000, 65_535, 65_536, 0].map((index) => open(relay, kept.get(index)!));
    expect(outcomes).toEqual([speech, speech, speech, speech, 'replayed']);
  });
});

it('the replay window agrees with a record of everything seen', () => {
  const index = fc.oneof(fc.nat(20), fc.integer({ min: 2_040, max: 2_070 }), fc.nat(5_000));
  fc.assert(
    fc.property(fc.array(index, { size: 'medium' }), (indices) => {
      const window = new ReplayWindow();
      const seen: number[] = [];
      for (const next of indices) {
        expect(window.admit(next)).toBe(!seen.includes(next) && Math.max(...seen) - next < 2_048);
        seen.push(next);
      }
    }),
    { seed: 1 },
  );
});
