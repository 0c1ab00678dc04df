import { type Command, InvalidArgumentError, Option } from 'commander';
import { toZone } from '../radio/command';
import type { MeasureOptions, RecordOptions } from './instruments';

const whole = (what: string) => (text: string) => {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError(`Give ${what}.`);
  return Number(text);
};

const onChannel = (command: Command) =>
  toZone(command)
    .argument('<site>', "the site's code", whole("a site's code, such as 1"))
    .argument('<channel>', "the channel's number", whole("a channel's number, such as 2"))
    .option('--seconds <count>', 'for how long', whole('a whole number of seconds, from 1 to 9999'), 10);

export function addInstrumentCommands(site: Command): void {
  onChannel(site.command('measure'))
    .description("Measure the level, deviation and bit errors of a channel's transmitter and receivers")
    .action(async (code: number, channel: number, options: MeasureOptions) =>
      (await import('./instruments')).measure(code, channel, options),
    );
  onChannel(site.command('record'))
    .description('Record a channel to a file that "talkpath decode" reads')
    .argument('<file>', 'the WAV file to write')
    .addOption(
      new Option('--direction <direction>', 'what the site hears, or what it sends')
        .choices(['inbound', 'outbound'])
        .default('inbound'),
    )
    .option('--receiver <name>', "one of the channel's receivers (default: its first)")
    .action(async (code: number, channel: number, file: string, options: RecordOptions) =>
      (await import('./instruments')).record(code, channel, file, options),
    );
}
