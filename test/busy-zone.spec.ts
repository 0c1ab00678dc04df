import { talkpath } from './support/cli';
import { describeWithCluster, KAFKA_START_MS } from './support/servers';

describeWithCluster('a zone that is busy enough to bundle its messages', () => {
  it(
    'answers every request, and gives back every channel',
    () => {
      const load = '--sites 100 --rate 250 --seconds 3 --no-ramp --no-baseline';
      const { stdout, stderr, status } = talkpath(`bench setup --json ${load}`.split(' '));
      expect([status, stderr]).toEqual([0, expect.any(String)]);
      const figures = JSON.parse(stdout);
      expect(figures).toMatchObject({ requests: 750, unanswered: 0, leakedChannels: 0, doubleGrants: 0 });
      expect(figures.granted).toBeGreaterThan(0);
    },
    KAFKA_START_MS,
  );
});
