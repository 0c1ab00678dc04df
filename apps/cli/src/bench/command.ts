import { writeFileSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { type Chart, plotSvg } from './plot';

export interface Benchmark<Figures> {
  figures: Figures;
  /** The same for a reader. */
  text: string;
  charts?: Chart[];
}

export const wholeNumber = (most: number) => (text: string) => {
  const value = Number(text);
  if (!Number.isInteger(value) || value < 1 || value > most)
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  return value;
};

export const PLOT = ['--plot <file>', 'also draw the curves in an SVG file'] as const;

/** The action of a benchmark. One that was interrupted gives nothing. */
export const measure =
  <Options>(run: (options: Options) => Promise<Benchmark<object> | undefined>) =>
  async (options: Options & { json?: boolean; plot?: string }) => {
    const result = await run(options);
    if (!result) throw new Error('Interrupted');
    process.stdout.write(options.json ? `${JSON.stringify(result.figures)}\n` : result.text);
    if (options.plot) writeFileSync(options.plot, plotSvg(result.charts ?? []));
  };

export function addBenchCommand(program: Command): void {
  const bench = program.command('bench').description('Measure speed and sensitivity on this machine');
  const add = (name: string, description: string) =>
    bench.command(name).description(description).option('--json', 'print one JSON object');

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
  add('history', 'The time that searches and reports take, in a temporary database of about 2.5 GB')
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
