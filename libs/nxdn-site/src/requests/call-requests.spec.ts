import { CALL_REFUSAL_CAUSE } from './causes';
import { CallRequests } from './call-requests';

function paging() {
  const [sent, events] = [[], []];
  const timers = { ackMs: 2_000, pageRetries: 1, ringMs: 30_000, individualQueueMs: 58_000, queueMs: 28_000 };
  const requests = new CallRequests({
    identity: { bitRate: 4800, timers },
    control: { cancel: () => undefined, send: (_, message) => sent.push(message) },
    restricted: () => false,
    emit: (effect) => effect.type === 'event' && events.push(effect.event),
  });
  requests.receive({ type: 'VCALL_REQ', callType: 'individual', source: 1, destination: 2 }, 0);
  return { requests, sent, events };
}

it('refuses a caller whose page no controller has finished, and withdraws the page', () => {
  const { requests, sent, events } = paging();
  requests.expire(7_000);
  expect(sent).toEqual([]);
  requests.expire(7_001);
  expect(sent).toMatchObject([
    { type: 'VCALL_RESP', destination: 1, cause: CALL_REFUSAL_CAUSE['no-response'] },
  ]);
  expect(events.at(-1)).toMatchObject({ type: 'call-cancel', unit: 1, other: 2 });
  expect(requests.waiting(7_001)).toEqual([]);
});

it('lets a call that is ringing wait on', () => {
  const { requests } = paging();
  requests.queued({ type: 'call-queued', unit: 1, group: 0, callee: 2, wait: 'answer' });
  requests.expire(20_000);
  expect(requests.waiting(20_000)).toMatchObject([{ unit: 1, callee: 2 }]);
});
