import { writeFileSync } from 'node:fs';
import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { packHeap } from '@talkpath/tuning';
import type { LinkOptions } from './air/link';
import type { SiteOptions } from './air/site';
import type { Baseline } from './core/baselines';
import type { SetupOptions } from './core/setup';
import type { StormOptions } from './core/storm';
import type { TakeoverOptions } from './core/takeover';
import { type Chart, plotSvg } from './plot';

export interface Benchmark<Figures> {
  figures: Figures;
  /** The same for a reader. */
  text: string;
  charts?: Chart[];
}

const wholeNumber = (most: number) => (text: string) => {
  const value = Number(text);
  if (!Number.isInteger(value) || value < 1 || value > most)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  return value;
};

const PLOT = ['--plot <file>', 'also draw the curves in an SVG file'] as const;

/** The action of a benchmark. One that was interrupted gives nothing. */
const measure =
  <Options>(run: (options: Options) => Promise<Benchmark<object> | undefined>) =>
  async (options: Options & { json?: boolean; plot?: string }) => {
    const result = await run(options);
    if (!result) throw new Error('Interrupted');
    process.stdout.write(options.json ? `${JSON.stringify(result.figures)}\n` : result.text);
    if (options.plot) writeFileSync(options.plot, plotSvg(result.charts ?? []));
  };

export function addBenchCommand(program: Command): void {
  const bench = program.command('bench').description('Measure speed and sensitivity on this machine');
  // The load and the baselines get what the services do.
  bench.hook('preAction', packHeap);
  const add = (name: string, description: string) =>
    bench.command(name).description(description).option('--json', 'print one JSON object');

  const SITES = [
    '--sites <n>',
    'the sites, each with 30 channels and 260 radios',
    wholeNumber(1_000),
    250,
  ] as const;
  add('setup', 'The time to answer a call request, in a full zone on Kafka, Redis and Postgres')
    .option(...SITES)
    .option('--rate <n>', 'the call requests in a second', wholeNumber(5_000), 500)
    .option(
      '--seconds <n>',
      'how long they are counted for; the default spans two full collections',
      wholeNumber(600),
      60,
    )
    .option('--whole', 'also run the standbys, dispatch and admin')
    .option('--no-baseline', 'do not time a bare gRPC echo')
    .option('--no-ramp', 'do not look for the rate at which the target breaks, or go past it')
    .action(measure(async (options: SetupOptions) => (await import('./core/setup')).benchSetup(options)));
  add('growth', 'How the cost of a zone grows, from a tenth of its sites to all')
    .option(...SITES)
    .option('--seconds <n>', 'how long calls are counted for at each size', wholeNumber(600), 6)
    .option(...PLOT)
    .action(
      measure(async (options: { sites: number; seconds: number }) =>
        (await import('./core/growth')).benchGrowth(options),
      ),
    );
  add('takeover', 'The wait for an answer when the leader of a full zone is killed')
    .option(...SITES)
    .option('--rate <n>', 'the call requests in a second', wholeNumber(5_000), 180)
    .action(
      measure(async (options: TakeoverOptions) => (await import('./core/takeover')).benchTakeover(options)),
    );
  add('storm', 'Every radio of a zone registers, as fast as the air allows')
    .option(...SITES)
    .option(
      '--bit-rate <n>',
      'of the control channels; above 9600 is more than any air carries',
      wholeNumber(96_000),
      4_800,
    )
    .action(measure(async (options: StormOptions) => (await import('./core/storm')).benchStorm(options)));
  add('voice', 'The loss and delay of speech through one relay, beside a bare UDP forwarder')
    .option('--calls <n>', 'the calls, each of three sites', wholeNumber(2_000), 300)
    .option('--seconds <n>', 'how long they talk', wholeNumber(120), 20)
    .action(
      measure(async (options: { calls: number; seconds: number }) =>
        (await import('./core/voice')).benchVoice(options),
      ),
    );
  add('soak', 'Memory and leaks, in a cluster under light load with recurring faults')
    .option('--minutes <n>', 'how long it runs', wholeNumber(1_440), 60)
    .action(
      measure(async ({ minutes }: { minutes: number }) => (await import('./core/soak')).benchSoak(minutes)),
    );
  // The benchmarks start this themselves, as a process of its own.
  bench
    .command('baseline', { hidden: true })
    .addArgument(new Argument('<baseline>').choices(['echo', 'forwarder']))
    .argument('<port>', 'on loopback', wholeNumber(65_535))
    .argument('<folder>')
    .action(async (baseline: Baseline, port: number, folder: string) =>
      (await import('./core/baselines')).serveBaseline(baseline, port, folder),
    );
  add('voting', 'The gain from two receivers under Rayleigh fading')
    .option('--frames <n>', 'the frames sent for each point', wholeNumber(100_000), 500)
    .option(...PLOT)
    .action(
      measure(async ({ frames }: { frames: number }) => (await import('./voting')).benchVoting(frames)),
    );
  add('spectrum', 'Deviation, occupied bandwidth, and reception beside a strong neighbour')
    .option('--frames <n>', 'the frames sent for each figure', wholeNumber(1000), 100)
    .option(...PLOT)
    .action(
      measure(async ({ frames }: { frames: number }) => (await import('./spectrum')).benchSpectrum(frames)),
    );
  const LEAD = [
    '--lead-ms <n>',
    "the radio file's leadMs (default: 40 at 4800 bps, 30 at 9600)",
    wholeNumber(50),
  ] as const;
  add('site', 'One gateway in real time on a wideband stream, with every channel in a call')
    .option('--seconds <n>', 'how long it is measured for, after a warm-up', wholeNumber(3_600), 600)
    .option('--channels <n>', 'the traffic channels, beside one control channel', wholeNumber(70), 30)
    .option(...LEAD)
    .addOption(new Option('--bit-rate <n>', 'of the system').choices(['4800', '9600']).default('4800'))
    .action(
      measure(async (options: Omit<SiteOptions, 'bitRate'> & { bitRate: string }) =>
        (await import('./air/site')).benchSite({
          ...options,
          bitRate: options.bitRate === '9600' ? 9600 : 4800,
        }),
      ),
    );
  add('link', 'From the button to the first voice frame, and mouth to ear, in real time at both rates')
    .option('--presses <n>', 'at each rate, about one a second', wholeNumber(1_000), 100)
    .option(...LEAD)
    .action(measure(async (options: LinkOptions) => (await import('./air/link')).benchLink(options)));
  add('import', 'The time to import a list of radios, and to edit one of them')
    .option('--radios <n>', 'the length of the list', wholeNumber(65_519), 65_000)
    .action(
      measure(async ({ radios }: { radios: number }) => (await import('./import')).benchImport(radios)),
    );
  add('modem', 'CPU time for each second of control channel, beside dsdcc')
    .option('--seconds <n>', 'the length of the signal', wholeNumber(7200), 600)
    .action(
      measure(async ({ seconds }: { seconds: number }) => (await import('./modem')).benchModem(seconds)),
    );
  add('history', 'The time that searches and reports take, in a temporary database of about 3.5 GB')
    .option('--calls <n>', 'the calls in history', wholeNumber(10_000_000), 1_000_000)
    .option('--days <n>', 'the time that they span', wholeNumber(3_650), 30)
    .option('--keep <dir>', 'leave the filled database in this folder, and use it again next time')
    .action(
      measure(async (options: { calls: number; days: number; keep?: string }) =>
        (await import('./history')).benchHistory(options),
      ),
    );
  add('sensitivity', 'The share of control frames decoded, against Eb/N0')
    .option('--frames <n>', 'the frames sent for each point', wholeNumber(100_000), 300)
    .option('--noise-seconds <n>', 'the length of each run of noise alone', wholeNumber(86_400), 600)
    .option(...PLOT)
    .action(
      measure(async ({ frames, noiseSeconds }: { frames: number; noiseSeconds: number }) =>
        (await import('./sensitivity')).benchSensitivity(frames, noiseSeconds),
      ),
    );
}
