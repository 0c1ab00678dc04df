import pino, { type Logger } from 'pino';

export type { Logger };

const LEVELS = [...Object.keys(pino.levels.values), 'silent'];

/** Past this many lines in a period, the rest of that period's are written together at its end. */
export const FLOOD = { lines: 20, periodMs: 100 };

/** A write for each line would be a tenth of a busy zone's work. A warning is never held back, nor is anything at exit. */
function gathering(destination: pino.DestinationStream): pino.DestinationStream {
  let period = { untilMs: 0, lines: 0 };
  let held = '';
  const flush = () => {
    process.off('exit', flush);
    if (held) destination.write(held);
    held = '';
  };
  return {
    write(line) {
      const nowMs = performance.now();
      if (nowMs >= period.untilMs) period = { untilMs: nowMs + FLOOD.periodMs, lines: 0 };
      const waits = ++period.lines > FLOOD.lines && line.startsWith('{"level":"info"');
      if (waits && !held) {
        setTimeout(flush, period.untilMs - nowMs).unref();
        process.on('exit', flush);
      }
      held += line;
      if (!waits) flush();
    },
  };
}

/** Logs JSON lines to standard error, which leaves standard output to a command's results. */
export function createLogger(name: string, destination: pino.DestinationStream = process.stderr): Logger {
  const level = process.env.TALKPATH_LOG_LEVEL?.toLowerCase() || 'info';
  if (!LEVELS.includes(level)) {
    throw new Error(`TALKPATH_LOG_LEVEL must be one of ${LEVELS.join(', ')}, not "${level}"`);
  }
  return pino({ name, level, formatters: { level: (label) => ({ level: label }) } }, gathering(destination));
}
