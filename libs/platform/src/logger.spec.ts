import { createLogger, FLOOD } from './logger';

afterEach(() => jest.restoreAllMocks());
const setLevel = (level: string) => jest.replaceProperty(process, 'env', { TALKPATH_LOG_LEVEL: level });

it('writes JSON lines at or above the level in the environment', () => {
  setLevel('WARN');
  const lines: unknown[] = [];
  const logger = createLogger('relay', { write: (line) => lines.push(JSON.parse(line)) });
  logger.info('unseen');
  logger.warn({ callId: 'a-1' }, 'seen');
  expect(lines).toMatchObject([{ level: 'warn', name: 'relay', callId: 'a-1', msg: 'seen' }]);
});

it('names the variable when the level is unknown', () => {
  setLevel('loud');
  expect(() => createLogger('relay')).toThrow(/TALKPATH_LOG_LEVEL must be one of .* not "loud"/);
});

it('gathers a flood into few writes, in order, and holds no warning back', () => {
  jest.useFakeTimers();
  process.env.TALKPATH_LOG_LEVEL = 'info';
  const writes: string[] = [];
  const logger = createLogger('test', { write: (text) => void writes.push(text) });
  const written = () => writes.join('').match(/(?<="msg":")\w+/g);
  const numbers = Array.from({ length: 100 }, (_, at) => `${at}`);
  numbers.forEach((number) => logger.info(number));
  expect(writes).toHaveLength(FLOOD.lines);
  logger.warn('trouble');
  logger.info('last');
  expect(written()).toEqual([...numbers, 'trouble']);
  jest.advanceTimersByTime(FLOOD.periodMs);
  expect(written()?.at(-1)).toBe('last');
  jest.useRealTimers();
});
