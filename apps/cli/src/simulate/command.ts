import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseSeconds } from '../parse-seconds';
import type { Injection, SimulateOptions } from './simulate';

function parseSeed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function parseBitRate(text: string): number {
  if (text !== '4800' && text !== '9600') throw new InvalidArgumentError('Give 4800 or 9600.');
  return Number(text);
}

function addInjection(text: string, earlier: Injection[] = []): Injection[] {
  const match = /^(\d+):(\d+)=(.+)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as SITE:CHANNEL=FILE, such as 1:1=burst.wav.');
  return [...earlier, { site: Number(match[1]), channel: Number(match[2]), file: match[3] }];
}

export function addSimulateCommand(program: Command): void {
  program
    .command('simulate')
    .description('Run a scenario of radios and sites on a virtual clock')
    .argument('<scenario...>', 'YAML scenarios, such as examples/scenarios/group-call.yaml')
    .option('--seed <n>', "replace the scenario's seed", parseSeed)
    .addOption(
      new Option('--seeds <count>', 'run this many seeds from the first, and report those that fail')
        .argParser(parseSeed)
        .conflicts(['record', 'inject']),
    )
    .option('--seconds <s>', "replace the scenario's length", parseSeconds)
    .option('--bit-rate <bps>', "replace the plan's bit rate", parseBitRate)
    .option('--record <dir>', 'write each channel, in and out, as 48 kHz discriminator audio')
    .option(
      '--inject <site:channel=file>',
      'add a 48 kHz IQ WAV to what a receiver hears; may be repeated',
      addInjection,
    )
    .option('--quiet', 'leave out the ladder of messages')
    .option('--json', 'print one line of JSON for each scenario')
    .action(async (files: string[], options: SimulateOptions) =>
      (await import('./simulate')).simulateAll(files, options),
    );
}
