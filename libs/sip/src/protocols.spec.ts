import fc from 'fast-check';
import { RtpPacket } from 'werift-rtp';
import { JitterBuffer } from './media/jitter-buffer';
import { RtpSession } from './media/rtp-session';
import { readMedia, writeDescription } from './media/sdp';
import { SipCall } from './signalling/call';
import { Dialog } from './signalling/dialog';
import { answerTo } from './signalling/digest';
import { readMessage } from './signalling/message';
import { TRANSACTION_MS, Transactions } from './signalling/transactions';

const SDP =
  'v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio 4000 RTP/AVP 0 8 96\r\na=rtpmap:96 TELEPHONE-EVENT/8000\r\n';
const INVITE = [
  'INVITE sip:*7#1;phone-context=x@[::1]:5060;user=phone SIP/2.0',
  'v: SIP/2.0/UDP a.example;branch=z9hG4bK1, SIP/2.0/UDP b.example;branch=z9hG4bK2',
  'FROM : "Müller, <J>" <tel:+1-555-0100>\r\n\t;tag=9',
  't: sip:1@b.example',
  'i: x@y',
  'CSeq: 7 INVITE',
  `l: ${SDP.length}`,
  '',
  `${SDP}trailing`,
].join('\r\n');
const read = (text: string) => readMessage(Buffer.from(text));
const PBX = { address: '127.0.0.1', port: 4000 };

describe('messages', () => {
  it('reads what exchanges really send', () => {
    const from = { user: '+1-555-0100', tag: '9' };
    expect(read(INVITE)).toMatchObject({ user: '*7#1', branch: 'z9hG4bK1', from, sequence: 7, body: SDP });
    for (const reason of ['', ' Fine [as "usual"] 100%'])
      expect(read(INVITE.replace(/^.*/, `SIP/2.0 200${reason}`))).toMatchObject({
        status: 200,
        method: 'INVITE',
      });
  });

  it.each([
    ['a body that is cut short', INVITE.slice(0, -20)],
    ['a hidden line break', INVITE.replace('x@y', 'x\ny: z')],
    ['a CSeq of another method', INVITE.replace('7 INVITE', '7 BYE')],
    ['no Call-ID', INVITE.replace('i: x@y\r\n', '')],
  ])('refuses %s', (_, text) => expect(read(text)).toBeUndefined());

  it.each([
    ['headers', 100, (count: number) => INVITE.replace('i: ', `${'a: b\r\n'.repeat(count - 6)}i: `)],
    ['octets', 8_192, (count: number) => INVITE + ' '.repeat(count - Buffer.byteLength(INVITE))],
    [
      'characters in a line',
      2_048,
      (count: number) => INVITE.replace('i: ', `${'a: '.padEnd(count, 'b')}\r\ni: `),
    ],
  ])('takes %s up to %d, and no more', (_, most, messageOf) => {
    expect(read(messageOf(most))).toMatchObject({ method: 'INVITE' });
    expect(read(messageOf(most + 1))).toBeUndefined();
  });

  it('answers the challenges of RFC 7616 §3.9.1', () => {
    const answer = (algorithm: string, qop = 'auth,auth-int') =>
      answerTo(
        `Digest realm="http-auth@example.org", qop="${qop}", algorithm=${algorithm}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`,
        { username: 'Mufasa', password: 'Circle of Life' },
        { method: 'GET', uri: '/dir/index.html' },
        'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ',
      );
    expect(answer('MD5')).toContain('response="8ca523f5e9506fed4657c9700eebdbec"');
    expect(answer('SHA-256')).toContain(
      'response="753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"',
    );
    expect([answer('AKAv1-MD5'), answer('MD5', 'auth-int')]).toEqual([undefined, undefined]);
  });
});

describe('transactions with a dead peer', () => {
  beforeEach(() => jest.useFakeTimers({ now: 0 }));
  afterEach(() => jest.useRealTimers());
  const CAPPED = [0, 0.5, 1.5, 3.5, 7.5, 11.5, 15.5, 19.5, 23.5, 27.5, 31.5];

  it.each([
    ['INVITE', [0, 0.5, 1.5, 3.5, 7.5, 15.5, 31.5]],
    ['BYE', CAPPED],
    ['an answer', CAPPED],
  ])('repeats %s on the standard schedule, and then gives up', (method, timesS) => {
    const log = [];
    const gaveUp = (message) => log.push([Date.now(), message]);
    const layer = new Transactions(
      'a:1',
      () => log.push(Date.now() / 1_000),
      (served) => Object.assign(served, { onAck: gaveUp }).respond(200),
    );
    if (method === 'an answer') layer.receive(read(INVITE));
    else layer.ask({ method, uri: 'sip:b', sequence: 1, to: '<sip:b>', dialog: [] }, gaveUp);
    jest.runAllTimers();
    expect(log).toEqual([...timesS, [TRANSACTION_MS, undefined]]);
  });

  it('tells a caller after 8 s, frees the line, and rings nobody later', () => {
    const log = [];
    const host = {
      transactions: new Transactions(
        'a:1',
        () => log.push(Date.now() / 1_000),
        () => undefined,
      ),
      ...{ contact: '<sip:a>', mediaHost: '127.0.0.1', forget: () => undefined },
      openRtp: () => ({ port: 2, close: () => log.push('freed') }),
    };
    const call = new SipCall(host, new Dialog(host, '<sip:a>', '<sip:b>', 'sip:b'));
    call.onEnded = ({ type }) => log.push([Date.now(), type]);
    call.dial([]);
    jest.runAllTimers();
    expect(log).toEqual([0, 0.5, 1.5, 3.5, 7.5, 'freed', [8_000, 'silent']]);
  });
});

describe('the jitter buffer', () => {
  /** Each packet is filled with 1000 plus its number, and comes at the given tick. Returns what is played. */
  function play(arrivals: [packet: number, tick: number][], { length = 160, level = 1_000 } = {}) {
    const buffer = new JitterBuffer();
    return Array.from({ length: 24 }, (_, tick) => {
      for (const [packet, at] of arrivals)
        if (at === tick)
          buffer.push(
            1,
            (2 ** 32 - 320 + packet * length) >>> 0,
            new Int16Array(length).fill(level + packet),
          );
      return buffer.pull()[0] - level;
    })
      .map((value) => (value < 0 ? '.' : value.toString(36)))
      .join('')
      .replace(/\.+$/, '');
  }

  it('puts packets in order, across the wrap of their timestamps', () =>
    expect(
      play([
        [0, 0],
        [2, 2],
        [1, 3],
        [3, 3],
        [3, 4],
        [4, 4],
      ]),
    ).toBe('..01234'));
  it('covers a lost packet, and drops it if it comes after all', () =>
    expect(
      play([
        [0, 0],
        [1, 1],
        [3, 3],
        [4, 4],
        [2, 5],
        [5, 5],
      ]),
    ).toBe('..01.345'));
  it('loses nothing when the network stalls', () =>
    expect(
      play([
        [0, 0],
        [1, 1],
        [2, 8],
        [3, 8],
        [4, 8],
      ]),
    ).toBe('..01......234'));
  it('takes packets of 40 ms', () =>
    expect(
      play(
        [
          [0, 0],
          [1, 2],
          [2, 4],
        ],
        { length: 320 },
      ),
    ).toBe('..001122'));
  it('wins back delay in a pause, and never in speech', () => {
    const burst = Array.from({ length: 12 }, (_, packet): [number, number] => [packet, 0]);
    expect([play(burst), play(burst, { level: 100 })]).toEqual(['..0123456789ab', '..1356789ab']);
  });
});

describe('an RTP session', () => {
  function session(description = SDP) {
    const [sent, keys] = [[] as RtpPacket[], [] as string[]];
    const rtp = new RtpSession({
      port: 2,
      send: (packet) => sent.push(RtpPacket.deSerialize(packet)),
      close: () => undefined,
    });
    return {
      rtp: Object.assign(rtp, { media: readMedia(description), onKey: (key) => keys.push(key) }),
      sent,
      keys,
    };
  }
  const packet = (type: number, timestamp: number, ...payload: number[]) =>
    Buffer.of(0x80, type, 0, 1, 0, 0, timestamp >> 8, timestamp, 0, 0, 0, 1, ...payload);

  it.each([
    [0, [0xff, 0x80, 0x00], [0, 32_124, -32_124]],
    [8, [0xd5, 0xaa, 0x2a], [8, 32_256, -32_256]],
  ])('has the values of G.711 for payload type %d', (type, octets, samples) => {
    const { rtp, sent } = session(SDP.replace('0 8 96', `${type}`));
    rtp.receive(packet(type, 0, ...octets), PBX);
    expect([...[1, 2, 3].map(() => rtp.read())[2].subarray(0, 3)]).toEqual(samples);
    rtp.write(Int16Array.from(samples));
    expect([sent[0].header.payloadType, ...sent[0].payload]).toEqual([type, ...octets]);
  });

  it('sends a key as RFC 4733 has it, and hears each press once', () => {
    const { rtp, sent, keys } = session();
    for (const key of [undefined, '#', '#', undefined]) rtp.write(new Int16Array(160), key);
    const [{ header: first }] = sent;
    expect(
      sent.map(
        ({ header: { payloadType, marker, timestamp }, payload }) =>
          `${payloadType} ${+marker} ${(timestamp - first.timestamp) | 0} ${payload.toString('hex', 0, 4)}`,
      ),
    ).toEqual([
      ...['0 1 0 ffffffff', '96 1 160 0b0a00a0', '96 0 160 0b0a0140'],
      ...Array(3).fill('96 0 160 0b8a0140'),
      '0 0 480 ffffffff',
    ]);
    for (const [timestamp, code] of [
      [0, 5],
      [0, 5],
      [900, 5],
      [0, 5],
      [900, 5],
      [1_800, 10],
      [2_700, 16],
    ])
      rtp.receive(packet(96, timestamp, code, 0x8a, 1, 0), PBX);
    expect(keys).toEqual(['5', '5', '*']);
  });

  it('hears only the PBX, and does not take a held call for a dead one', () => {
    const { rtp, keys, sent } = session();
    rtp.read();
    for (const from of [
      { ...PBX, port: 4002 },
      { ...PBX, address: '127.0.0.2' },
    ])
      expect(rtp.receive(packet(96, 0, 1, 0, 0, 0), from)).toBe(false);
    expect([keys, rtp.deadMs]).toEqual([[], 20]);
    for (const held of [`${SDP}a=sendonly\r\n`, SDP.replaceAll('127.0.0.1', '0.0.0.0')]) {
      rtp.media = readMedia(held);
      rtp.write(rtp.read());
      expect([sent, rtp.deadMs]).toEqual([[], 0]);
    }
  });

  it('survives any datagram', () => {
    const { rtp } = session();
    const datagram = fc.tuple(
      fc.integer({ min: 0x80, max: 0xbf }),
      fc.constantFrom(0, 8, 96),
      fc.uint8Array({ maxLength: 60, size: 'max' }),
    );
    fc.assert(
      fc.property(
        datagram,
        ([first, type, rest]) =>
          rtp.receive(Buffer.of(first, type, ...rest), PBX) && rtp.read().length === 160,
      ),
      { seed: 1, numRuns: 1_000 },
    );
  });
});

it('can answer whatever it accepts of a damaged INVITE, with no header added', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom(...'\r\n"<>;%:, \\', '\r\n', '%0d%0a', '%ff', '\r\nm='),
  );
  const damage = fc.array(fc.tuple(fc.nat(INVITE.length), fc.nat(4), piece), { minLength: 1, maxLength: 3 });
  let answered = 0;
  const property = fc.property(damage, (edits) => {
    const message = read(
      edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), INVITE),
    );
    if (!message) return;
    const media = readMedia(message.body);
    const description = media && writeDescription({ id: 1, version: 1, host: '127.0.0.1', port: 2 }, media);
    const check = (datagram: Buffer) => {
      const names = readMessage(datagram).headers.map(([name]) => name);
      expect(names.join().replace(/,content-type/, '')).toBe('via,from,to,call-id,cseq,content-length');
      answered++;
    };
    const layer = new Transactions('a:1', check, (served) => served.respond(200, [], description));
    layer.receive(message);
    layer.close();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(answered).toBeGreaterThan(100);
});
