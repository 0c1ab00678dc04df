import { talkpath } from './support/cli';
import { describeWithCluster, KAFKA_START_MS } from './support/servers';

describeWithCluster('a zone of 100 sites whose leader is killed under load', () => {
  it(
    'answers every request, takes every emergency, and gives back every channel',
    () => {
      const { stdout, status } = talkpath('bench takeover --json --sites 100 --rate 70'.split(' '));
      expect(status).toBe(0);
      const figures = JSON.parse(stdout);
      expect(figures).toMatchObject({ requests: 560, unanswered: 0, leakedChannels: 0, doubleGrants: 0 });
      expect(figures.emergencies.granted).toBe(figures.emergencies.requests);
      expect(figures.channelsInUse).toBeGreaterThan(100);
    },
    KAFKA_START_MS,
  );
});
