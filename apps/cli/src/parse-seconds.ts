import { InvalidArgumentError } from 'commander';

/** An option's length of time, of up to a day. */
export function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (!(seconds > 0 && seconds <= 86_400))
    throw new InvalidArgumentError('Give a time above 0 and at most 86400.');
  return seconds;
}
