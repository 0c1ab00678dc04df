import { RtpPorts } from './rtp-ports';

it('has an even port of its own for each of 255 lines, and no more', async () => {
  const ports = new RtpPorts(() => undefined);
  await ports.bind('127.0.0.1', 255);
  const sessions = Array.from({ length: 255 }, () => ports.open());
  try {
    expect(new Set(sessions.map(({ port }) => port).filter((port) => port % 2 === 0)).size).toBe(255);
    expect(() => ports.open()).toThrow('than the trunk has lines');
  } finally {
    for (const session of sessions) session.close();
    ports.close();
  }
});
