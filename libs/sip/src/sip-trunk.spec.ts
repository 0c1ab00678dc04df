/** The trunk against sipp, on loopback. Each test has ports of its own, so they run side by side. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { scratchFolder } from '../../../test/support/cli';
import { describeWithProgram } from '../../../test/support/needs';
import {
  asks,
  asksBack,
  freeSipPort,
  gets,
  keeps,
  offer,
  pause,
  recordedRtp,
  replies,
  sipp,
} from '../../../test/support/sipp';
import { until } from '../../../test/support/until';
import { type SipCall, SipTrunk, type SipTrunkOptions } from '.';

const folder = scratchFolder();
const trunks: SipTrunk[] = [];
afterAll(() => Promise.all(trunks.map((trunk) => trunk.close())));

const ACCOUNT = { username: 'radio', password: 'pass "word"' };
const ANSWER = replies(200, { body: offer() });
const BYE_COMES = [gets('BYE'), replies(200, { tagged: true })];
const CALLS = [asks('INVITE', 1, { body: offer() }), gets(100)];
const ackOfRefusal = (sequence = 1) => asks('ACK', sequence, { branch: `INVITE${sequence}` });

const challenge = (status: number, nonce = 'abc') =>
  replies(status, {
    headers: [
      `${status === 401 ? 'WWW' : 'Proxy'}-Authenticate: Digest realm="pbx", nonce="${nonce}", qop="auth", opaque="o"`,
    ],
  });
/** sipp works out the digest itself, and stops the call unless they agree. */
const verified = (method: string) => [
  `<recv request="${method}"><action><verifyauth assign_to="good" username="radio" password="secret"/></action></recv>`,
  '<nop test="good" next="good"/>',
  gets('NEVER', [], 'timeout="1"'),
  '<label id="good"/>',
];

async function rig(
  options: Partial<SipTrunkOptions> = {},
  onOffer: (call: SipCall) => void = () => undefined,
) {
  const port = await freeSipPort();
  const log = [];
  const follow = (call: SipCall) => Object.assign(call, { onEnded: (ending) => log.push(ending) });
  const trunk = await SipTrunk.open(
    { address: `127.0.0.1:${port}`, listen: '127.0.0.1:0', lines: 1, ...options },
    {
      offered: (call, numbers) => (log.push(numbers), onOffer(follow(call))),
      changed: () => log.push(trunk.fault ?? 'up'),
      dropped: (why) => log.push(why),
      failed: (error) => log.push(error),
    },
  );
  trunks.push(trunk);
  return {
    ...{ trunk, log, port },
    /** sipp starts after the first INVITE has gone, so each of these also needs it to be repeated. */
    answers: (...steps: string[]) => sipp(folder, port, steps),
    calls: (steps: string[], ...args: string[]) =>
      sipp(folder, port, steps, ['-s', '7001', ...args, trunk.address]),
    dial(number = '5550123', onAnswered = (call: SipCall) => call.hangUp(), name = 'Engine 1') {
      const call = follow(trunk.dial(number, { number: '1001', name }));
      call.onAnswered = () => (log.push(call.rtp.media.laws[0].codec), onAnswered(call));
      return call;
    },
  };
}

describeWithProgram('sipp', 'a call to the PBX', () => {
  it.concurrent('is answered, and ended along the recorded route', async () => {
    const { dial, answers, log } = await rig();
    dial();
    const routed = ['Route: <sip:near;lr>..Route: <sip:far;lr>'];
    await answers(
      gets('INVITE', ['^INVITE sip:5550123@127.0.0.1', 'From: "Engine 1" <sip:1001@', 'RTP/AVP 0 8 101']),
      replies(180),
      replies(200, { body: offer('8'), headers: ['Record-Route: <sip:far;lr>, <sip:near;lr>'] }),
      gets('ACK', ['^ACK sip:pbx@', 'CSeq: 1 ACK', ...routed]),
      gets('BYE', ['CSeq: 2 BYE', ...routed]),
      replies(200, { tagged: true }),
    );
    expect(log).toEqual(['PCMA']);
  });

  it.concurrent('is ended by the telephone, and its port serves the next call', async () => {
    const { dial, answers, log } = await rig();
    for (const round of [1, 2]) {
      dial('1', () => undefined);
      await answers(gets('INVITE'), ANSWER, keeps('ACK', 'From', 'To'), asksBack('BYE'), gets(200));
      expect(log.slice(2 * round - 2)).toEqual(['PCMU', { type: 'hung-up' }]);
    }
  });

  it.concurrent('finds the telephone busy, and keeps digits and names out of the headers', async () => {
    const { dial, answers, log } = await rig();
    dial('*1#>\r\nRoute: x', undefined, 'A "B"\\\r\nRoute: <sip:y>');
    const messages = await answers(gets('INVITE'), replies(486), gets('ACK', ['To: <[^>]*>;tag=']));
    expect(messages).toContain('INVITE sip:*1%23%3E%0D%0ARoute%3A%20x@127.0.0.1');
    expect(messages).toContain('From: "A \\"B\\"\\\\  Route: <sip:y>" <sip:1001@');
    expect(messages).not.toMatch(/^Route/m);
    expect(log).toEqual([{ type: 'refused', status: 486 }]);
  });

  it.concurrent.each([
    ['while it rings', [replies(487, { cseq: 'CSeq: 1 INVITE' }), gets('ACK')]],
    [
      'just as it is answered',
      [replies(200, { cseq: 'CSeq: 1 INVITE', body: offer() }), gets('ACK'), ...BYE_COMES],
    ],
  ])('is cancelled %s', async (_, rest) => {
    const { dial, answers, log } = await rig();
    const call = dial();
    const played = answers(
      gets('INVITE'),
      replies(183, { body: offer() }),
      gets('CANCEL', ['CSeq: 1 CANCEL']),
      replies(200),
      ...rest,
    );
    await until(() => call.rtp.media);
    call.hangUp();
    expect(new Set((await played).split('ACK sip')[0].match(/branch=\w+/g)).size).toBe(1);
    expect(log).toEqual([]);
  });

  it.concurrent('has sound both ways before any answer, and outlasts an early UPDATE', async () => {
    const { dial, port, log } = await rig();
    const call = dial();
    const played = sipp(
      folder,
      port,
      [
        keeps('INVITE', 'From', 'To'),
        replies(183, { body: offer('8') }),
        asksBack('UPDATE').replace('[$To]', '[$To];tag=[pid]'),
        gets(200),
        gets('CANCEL'),
        replies(200),
        replies(487, { cseq: 'CSeq: 1 INVITE' }),
        gets('ACK'),
      ],
      ['-rtp_echo'],
    );
    await until(() => call.announcing);
    // A-law has this value exactly.
    await until(() => (call.rtp.write(new Int16Array(160).fill(1_008)), call.rtp.read()[0] === 1_008));
    call.hangUp();
    await played;
    expect(log).toEqual([]);
  });

  it.concurrent('hears recorded keys once each, whatever their order and their timestamps', async () => {
    const { dial, answers } = await rig();
    const [socket, keys] = [createSocket('udp4').bind(0, '127.0.0.1').unref(), []];
    await once(socket, 'listening');
    const call = dial('1', () => (call.rtp.onKey = (key) => keys.push(key)));
    const body = offer().replace('[media_port]', `${socket.address().port}`);
    const played = answers(gets('INVITE'), replies(200, { body }), gets('ACK'), ...BYE_COMES);
    await until(() => call.answered);
    for (const key of ['star', ...'210019', 'pound'])
      for (const packet of recordedRtp(`dtmf_2833_${key}`)) socket.send(packet, call.rtp.port, '127.0.0.1');
    await until(() => keys.includes('#'));
    call.hangUp();
    socket.close();
    await played;
    expect(keys.join('')).toBe('*210019#');
  });

  it.concurrent('answers a challenge', async () => {
    const { dial, answers, log } = await rig({ ...ACCOUNT, password: 'secret' });
    dial();
    const messages = await answers(
      gets('INVITE'),
      challenge(401),
      gets('ACK'),
      ...verified('INVITE'),
      ANSWER,
      gets('ACK', ['CSeq: 2 ACK']),
      ...BYE_COMES,
    );
    expect(messages).toMatch(/From: "Engine 1" <sip:radio@[^]*P-Asserted-Identity: "Engine 1" <sip:1001@/);
    expect(log).toEqual(['PCMU']);
  });

  it.concurrent('does not try a wrong password twice', async () => {
    const { dial, answers, log } = await rig(ACCOUNT);
    dial();
    await answers(
      gets('INVITE'),
      challenge(407),
      gets('ACK'),
      gets('INVITE', ['Proxy-Authorization: Digest']),
      challenge(407, 'new'),
      gets('ACK'),
    );
    expect(log).toEqual([{ type: 'refused', status: 407 }]);
  });

  it.concurrent('repeats an ACK and a BYE that are lost', async () => {
    const { dial, port, log } = await rig();
    const call = dial('1', () => undefined);
    // With -nr, sipp takes a repeat for a new message, so that a step can demand one.
    const again = replies(200, { body: offer(), tagged: true, cseq: 'CSeq: 1 INVITE' }).replace(
      '[last_Via:]',
      'Via:[$Via]',
    );
    // The new description is the sign that sipp has had both.
    const moved = asksBack('UPDATE', offer('8'));
    const played = sipp(
      folder,
      port,
      [
        keeps('INVITE', 'Via'),
        ANSWER,
        gets('ACK'),
        again,
        keeps('ACK', 'From', 'To'),
        moved,
        gets(200),
        gets('BYE'),
        ...BYE_COMES,
      ],
      ['-nr'],
    );
    await until(() => call.rtp.media?.laws[0].codec === 'PCMA');
    call.hangUp();
    await played;
    expect(log).toEqual(['PCMU']);
  });

  it.concurrent('hangs up on an answer whose media are elsewhere', async () => {
    const { dial, answers, log } = await rig();
    dial();
    await answers(
      gets('INVITE'),
      replies(200, { body: offer().replace('c=IN IP4 [local_ip]', 'c=IN IP4 127.0.0.9') }),
      gets('ACK'),
      ...BYE_COMES,
    );
    expect(log).toEqual([{ type: 'unusable-media' }]);
  });
});

describeWithProgram('sipp', 'a call from the PBX', () => {
  const NUMBERS = { called: '7001', caller: '5550100' };

  it.concurrent(
    'rings, is answered, held, refused a new codec, resumed, and ended by the telephone',
    async () => {
      const { calls, log } = await rig({}, (call) => (call.progress(180), call.answer()));
      await calls([
        ...[
          asks('INVITE', 1, { body: offer('18 8 0 101', 'm=video 5000 RTP/AVP 31') }),
          gets(100),
          gets(180),
        ],
        ...[gets(200, ['RTP/AVP 8 101', 'm=video 0 RTP/AVP 31', 'o=- [0-9]+ 1 ']), asks('ACK', 1)],
        ...[
          asks('INVITE', 2, { body: offer('8', 'a=sendonly') }),
          gets(200, ['a=recvonly', 'o=- [0-9]+ 2 ']),
          asks('ACK', 2),
        ],
        ...[asks('INVITE', 3, { body: offer('18') }), gets(488), ackOfRefusal(3)],
        ...[
          asks('INVITE', 4),
          gets(200, ['RTP/AVP 0 8 101', 'a=sendrecv']),
          asks('ACK', 4, { body: offer() }),
        ],
        ...[asks('UPDATE', 5), gets(200, ['Content-Length: 0']), asks('REFER', 6), gets(405)],
        ...[asks('BYE', 7), gets(200), asks('BYE', 8), gets(481)],
      ]);
      expect(log).toEqual([NUMBERS, { type: 'hung-up' }]);
    },
  );

  it.concurrent(
    'has its answer repeated until the ACK comes, and only then is ended by the radio',
    async () => {
      const { calls, log } = await rig({}, (call) => (call.answer(), call.hangUp()));
      await calls(
        [
          ...CALLS,
          gets(200),
          gets(200),
          asks('ACK', 1),
          gets('BYE', ['^BYE sip:pbx@']),
          replies(200, { tagged: true }),
        ],
        '-nr',
      );
      expect(log).toEqual([NUMBERS]);
    },
  );

  it.concurrent('is one call though its INVITE is repeated, and is cancelled', async () => {
    const { calls, log } = await rig({}, (call) => call.progress(182));
    const cancel = asks('CANCEL', 1, { branch: 'INVITE1' });
    await calls(
      [...CALLS, gets(182), CALLS[0], gets(182), cancel, gets(200), gets(487), ackOfRefusal(), pause(600)],
      '-nr',
    );
    expect(log).toEqual([NUMBERS, { type: 'hung-up' }]);
  });

  it.concurrent.each([
    ['Privacy: id', ''],
    ['Remote-Party-ID: "A" <sip:42@pbx>;party=calling;screen=yes;privacy=full', ''],
    ['Remote-Party-ID: "A" <sip:42@pbx>;party=calling;screen=yes;privacy=off', '42'],
  ])('finds the radio busy, and with %s is named "%s"', async (header, caller) => {
    const { calls, log } = await rig({}, (call) => call.hangUp(486, 'in another call'));
    await calls([
      asks('INVITE', 1, { body: offer(), headers: [header] }),
      gets(100),
      gets(486, ['Warning: 399 .*in another call']),
      ackOfRefusal(),
    ]);
    expect(log).toEqual([{ ...NUMBERS, caller }]);
  });

  it.concurrent.each([
    [488, { body: offer('18') }],
    [420, { body: offer(), headers: ['Require: 100rel'] }],
  ])('is refused with %d for what the trunk cannot do', async (status, invite) => {
    const { calls, log } = await rig();
    await calls([asks('INVITE', 1, invite), gets(status), ackOfRefusal()]);
    expect(log).toEqual([]);
  });

  it.concurrent.each([
    ['host', (port: number) => [port, '-i', '127.0.0.2']],
    ['port', async () => [await freeSipPort()]],
  ])('gets no answer at all from another %s', async (_, placeOf) => {
    const { trunk, port, log } = await rig();
    const [from, ...args] = await placeOf(port);
    const messages = await sipp(
      folder,
      from,
      [CALLS[0].replace('retrans="500"', ''), pause(300)],
      [...args, trunk.address],
    );
    await until(() => log.length > 0);
    expect([log, messages.includes('SIP/2.0 ')]).toEqual([['stranger'], false]);
  });
});

describeWithProgram('sipp', 'the trunk', () => {
  it.concurrent('asks whether the PBX is there, and answers the same question', async () => {
    const { trunk, answers, calls, log } = await rig();
    trunk.watch();
    expect(trunk.fault).toMatch(/yet to answer/);
    await answers(gets('OPTIONS'), replies(404));
    await calls([asks('OPTIONS', 1), gets(200, ['Allow: INVITE'])]);
    expect(log).toEqual(['up']);
  });

  it.concurrent('registers, renews in time, and says when it is refused', async () => {
    const { trunk, answers, log } = await rig({
      ...ACCOUNT,
      password: 'secret',
      register: true,
      domain: 'pbx.example',
    });
    trunk.watch();
    const played = answers(
      ...[gets('REGISTER', ['^REGISTER sip:pbx.example ', 'To: <sip:radio@pbx.example>']), challenge(401)],
      ...[...verified('REGISTER'), replies(200, { headers: ['Expires: 2'] })],
      ...[gets('REGISTER'), replies(403)],
    );
    await played;
    await until(() => log.length === 2);
    expect(log).toEqual(['up', 'the PBX refuses to register the trunk (403)']);
  });
});

it('names the cause when it cannot have its ports', async () => {
  const { trunk } = await rig();
  await expect(rig({ listen: trunk.address })).rejects.toThrow('the port is already in use');
  await expect(rig({ lines: 2, rtpPorts: '10001-10003' })).rejects.toThrow('2 lines need one each');
});
