import { dataFrame, MessageReader } from '@talkpath/nxdn-core';
import { repeatable } from '@talkpath/nxdn-site';
import { Bench } from '../../test/bench';
import { fragmentMessages } from './fragments';

const DATA = Uint8Array.from({ length: 400 }, (_, at) => at % 251);
const TO_RADIO = { kind: 'individual', unit: 901, callee: 1, group: 0, emergency: false } as const;
const TO_GROUP = { kind: 'conference', unit: 901, group: 200, emergency: false } as const;
const SENDER = { rfChannel: 'RTCH', direction: 'inbound', ran: 0 } as const;
let transmission = 0;

/** Returns a list that gets the ending. */
function send(bench: Bench, order) {
  const endings = [];
  bench.console.attend(901);
  bench.run(10);
  bench.console.dataCalls.send(order, DATA, (ending) => endings.push(ending));
  bench.run(10);
  if (order.callee) bench.from(1, { type: 'page-answer', unit: 1, caller: 901, answer: 'available' });
  return endings;
}

/** What the console puts on the air in the next while. */
function sent(bench: Bench, ms = 1_700) {
  bench.run(ms);
  return bench.effects
    .splice(0)
    .flatMap(({ frame }) =>
      frame ? new MessageReader().read({ ...frame.content, ...SENDER, kind: 'data' }).messages : [],
    );
}

/** Radio 1 transmits, and two relays bring each frame. */
function transmit(bench: Bench, messages) {
  const [{ callId }] = bench.calls;
  const heading = { callId, talker: 1, transmission: ++transmission };
  const release = { type: 'TX_REL', callType: 'individual', source: 1, destination: 901 };
  bench.from(1, { type: 'talk-start', callId, unit: 1, emergency: false });
  [...messages, release].forEach((message, sequence) => {
    const content = repeatable(dataFrame(SENDER, 'UDCH', message));
    for (let relay = 0; relay < 2; relay++)
      bench.console.relayed({ ...heading, sequence, last: message === release, content });
  });
  bench.from(1, { type: 'talk-end', callId, unit: 1, reason: 'released' });
}

const answer = (bench: Bench, response: string, fragmentCount: number, errorBlocks = []) =>
  transmit(bench, [
    {
      type: 'DCALL_ACK',
      callType: 'individual',
      source: 1,
      destination: 901,
      bitRate: 4800,
      response,
      fragmentCount,
      errorBlocks,
    },
  ]);
const blocksIn = (messages) => messages.flatMap(({ blockNumber }) => blockNumber ?? []);

it('sends again the blocks that a radio asks for, and a fragment that it does not answer', () => {
  const bench = new Bench();
  const endings = send(bench, TO_RADIO);
  expect(sent(bench)[0].packet).toMatchObject({
    confirmed: true,
    blocks: 16,
    firstFragment: true,
    fragmentCount: 1,
  });
  answer(bench, 'selective-retry', 1, [9, 2]);
  const again = sent(bench, 600);
  expect([again[0].packet.selectiveRetry, blocksIn(again)]).toEqual([true, [9, 2]]);
  answer(bench, 'ack', 1);
  expect(blocksIn(sent(bench, 4_500))).toEqual([4, 3, 2, 1, 0, 4, 3, 2, 1, 0]);
  answer(bench, 'ack', 1);
  expect(endings).toEqual([]);
  answer(bench, 'ack', 0);
  expect([endings, bench.calls]).toEqual([[{ type: 'done' }], []]);
});

it.each([
  ['stays silent', () => undefined, { type: 'refused', refusal: 'no-response' }],
  ['is full', (bench) => answer(bench, 'memory-full', 1), { type: 'declined' }],
  ['is spoken to', (bench) => bench.talk({ callee: 1 }), { type: 'lost', reason: 'dispatcher' }],
])('gives up when the radio %s', (_, happen, ending) => {
  const bench = new Bench();
  const endings = send(bench, TO_RADIO);
  bench.run(1_700);
  happen(bench);
  bench.run(20_000);
  expect([endings, bench.calls, bench.of('message')]).toEqual([[ending], [], []]);
});

it('sends a group everything at once, but never over speech, and gives way to speech', () => {
  const bench = new Bench();
  const endings = send(bench, TO_GROUP);
  expect(blocksIn(sent(bench, 2_200))).toHaveLength(21);
  expect(endings).toEqual([{ type: 'done' }]);

  const cut = send(bench, TO_GROUP);
  expect(bench.talk({ group: 200 }).at(-1)).toBe('granted');
  expect(cut).toEqual([{ type: 'lost', reason: 'dispatcher' }]);
  bench.run(1_300);
  expect(send(bench, TO_GROUP)).toEqual([{ type: 'refused', refusal: 'group-busy' }]);
});

it("takes a radio's data call, asks for what was lost, and shows it once", () => {
  const bench = new Bench();
  const request = { ...TO_RADIO, unit: 1, callee: 901, codec: 'data' } as const;
  const fragment = (at: number, only?: number[]) =>
    fragmentMessages({ request, data: DATA, bitRate: 4800 }, at, only);
  const shown = [];
  const reply = (messages) => {
    transmit(bench, messages);
    shown.push(...bench.of('message').map(({ delivery }) => delivery));
    return sent(bench, 400)[0];
  };
  bench.console.attend(901);
  bench.run(10);
  bench.key(1, request);
  expect(reply(fragment(0).toSpliced(3, 1))).toMatchObject({
    response: 'selective-retry',
    errorBlocks: [13],
  });
  expect(reply(fragment(0, [13]))).toMatchObject({ response: 'ack', source: 901, fragmentCount: 1 });
  for (let count = 0; count < 2; count++)
    expect(reply(fragment(1))).toMatchObject({ response: 'ack', fragmentCount: 0 });
  expect(shown).toMatchObject([{ from: 1, unit: 901, carried: { data: DATA, ciphered: false } }]);
});
