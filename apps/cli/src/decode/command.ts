import { InvalidArgumentError, Option, type Command } from 'commander';
import type { DecodeOptions } from './decode';

function parseHz(text: string): number {
  const match = /^([+-]?\d*\.?\d+(?:e\d+)?)([kM]?)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give a number of Hz, such as 48000, 48k or 2.4M.');
  return Number(match[1]) * (match[2] === 'M' ? 1e6 : match[2] === 'k' ? 1e3 : 1);
}

export function addDecodeCommand(program: Command): void {
  program
    .command('decode')
    .description('Read the NXDN or P25 frames and messages in a recording')
    .argument(
      '<file>',
      'a mono WAV (discriminator audio), a stereo WAV (IQ), raw samples, or - for standard input',
    )
    .option('--json', 'print one JSON line for each frame')
    .option('--all', 'print every frame, even one that only repeats a message')
    .addOption(
      new Option('--format <format>', 'raw input: s16 is discriminator audio, the rest are IQ').choices([
        's16',
        'cu8',
        'cs16',
        'cf32',
      ]),
    )
    .option('--rate <hz>', 'the sample rate of raw input', parseHz)
    .option('--offset <hz>', 'in IQ, the channel to read, from the centre (default: search for it)', parseHz)
    .action(async (file: string, options: DecodeOptions) => (await import('./decode')).decode(file, options));
}
