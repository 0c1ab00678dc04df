import { Command } from 'commander';
import { bestLinkMs } from '../apps/cli/src/bench/air/best-link';
import { radioFilesOf } from '../apps/cli/src/radios/radio-files';
import { addSimulatedRadios } from '../apps/cli/src/radios/command';
import { talkpath, talkpathAsync } from './support/cli';

it('carries a group call between a gateway and radios that share only a wideband stream', async () => {
  const { stdout, stderr } = await talkpathAsync(
    ['bench', 'site', '--seconds', '1', '--channels', '1', '--json'],
    process.env,
  );
  expect(stderr).toBe('');
  const figures = JSON.parse(stdout);
  expect(figures).toMatchObject({ channels: 1, calls: 1, callsDropped: 0, lateFrames: expect.any(Number) });
  expect(figures.speechFramesSent).toBeGreaterThan(20);
  expect(figures.speechFramesHeard).toBe(figures.speechFramesSent);
  expect(figures.cores).toBeGreaterThan(0);
}, 120_000);

it('works out the link times of TS 1-C §7.2, and what the superframe adds', () => {
  expect([bestLinkMs(4800, false), bestLinkMs(9600, false)]).toEqual([320, 220]);
  expect([bestLinkMs(4800), bestLinkMs(9600)]).toEqual([345, 244]);
});

it('gives each radio file to the site that is named', () => {
  const [one, two] = [[{ code: 7 }], [{ code: 7 }, { code: 8 }]].map((sites) => ({ sites }));
  expect([...radioFilesOf(['a.yaml'], one)]).toEqual([[7, 'a.yaml']]);
  expect([...radioFilesOf(['8=b=c.yaml'], two)]).toEqual([[8, 'b=c.yaml']]);
  expect(() => radioFilesOf(['a.yaml'], two)).toThrow('--radios 7=a.yaml');
  expect(() => radioFilesOf(['9=a.yaml'], two)).toThrow('no site 9');
  expect(() => radioFilesOf(['7=a', '7=b'], two)).toThrow('twice');
});

it('leaves the subcommands of `radios` their options', () => {
  const program = new Command();
  const list = program.command('radios').command('list').option('--json').option('--search <text>');
  addSimulatedRadios(list.parent);
  program.parse(['radios', 'list', '--json', '--search', 'a'], { from: 'user' });
  expect(list.opts()).toEqual({ json: true, search: 'a' });
});

it('runs simulated radios only with options, and only where no device would be keyed', () => {
  expect(talkpath(['radios', 'lsit']).stderr).toContain("unknown command 'lsit'");
  const system = ['--config', 'examples/radios/system.yaml'];
  const { status, stderr } = talkpath(['radios', ...system, '--radios', 'examples/radios/sound-card.yaml']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('"waits: true"')]);
});
