import { BUNDLES } from '@talkpath/proto';
import { Bundler } from './bundler';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function bundling() {
  const sent: string[] = [];
  const bundler = new Bundler(
    (messages) => Buffer.from(`[${messages.join()}]`),
    (octets) => sent.push(String(octets)),
  );
  return { sent, bundler, add: (text: string, holdMs: number) => bundler.add(Buffer.from(text), holdMs) };
}

it('sends what is held with the next urgent message, or when the first has waited its time', () => {
  const { sent, add } = bundling();
  add('floor', 80);
  add('grant', 0);
  add('release', 80);
  jest.advanceTimersByTime(79);
  add('lead', 80);
  expect(sent).toEqual(['[floor,grant]']);
  jest.advanceTimersByTime(1);
  expect([sent[1], jest.getTimerCount()]).toEqual(['[release,lead]', 0]);
});

it('keeps order around a message that goes by itself, and never overfills a bundle', () => {
  const { sent, add, bundler } = bundling();
  const plan = 'p'.repeat(5_000);
  add('a', 80);
  add(plan, 80);
  add('b', 80);
  bundler.send(Buffer.from('c'));
  expect(sent.splice(0)).toEqual(['[a]', plan, '[b]', 'c']);
  for (let count = 0; count <= BUNDLES.maxMessages; count++) add('x', 80);
  bundler.clear();
  jest.runAllTimers();
  expect(sent.map((bundle) => bundle.split(',').length)).toEqual([BUNDLES.maxMessages]);
});
