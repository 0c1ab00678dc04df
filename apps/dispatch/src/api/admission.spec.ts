import { Metadata, status } from '@grpc/grpc-js';
import { Admission } from './admission';

const grantOf = (name: string) => ({ principal: { name, role: 'dispatcher' } });
const admission = () =>
  new Admission(
    { metrics: { gauge: () => undefined } },
    { gatekeeper: { authenticate: async (token) => grantOf(token) } },
    { network: {} },
  );

afterEach(() => jest.useRealTimers());

it('admits a burst of 200 requests from each user, and then 50 a second', async () => {
  jest.useFakeTimers();
  const gate = admission();
  async function admitted(name: string) {
    const metadata = Metadata.fromHttp2Headers({ authorization: `Bearer ${name}` });
    for (let count = 0; ; count++) {
      const { code } = await gate.admit('watch', metadata).catch((error) => error);
      if (code !== undefined) return [count, code];
    }
  }
  expect(await admitted('ann')).toEqual([200, status.RESOURCE_EXHAUSTED]);
  jest.advanceTimersByTime(1_000);
  expect([(await admitted('ann'))[0], (await admitted('bob'))[0]]).toEqual([50, 200]);
});

it('lets a user have 64 streams, and another when one ends', () => {
  const gate = admission();
  const open = (name: string) => gate.countStream(grantOf(name));
  const [end] = Array.from({ length: 64 }, () => open('ann'));
  expect(() => open('ann')).toThrow('may have 64 streams');
  expect(() => [open('bob'), end(), open('ann')]).not.toThrow();
});
