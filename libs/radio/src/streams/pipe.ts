import { spawnSync } from 'node:child_process';
import { constants, existsSync, openSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Listener, Sink, Source } from './ends';

/** Beyond what the pipe itself holds. */
const MAX_WAITING_WRITES = 30;

/** A named pipe is made if it is not there, since either end may start first. */
function openPipe(path: string, way: 'readable' | 'writable'): Socket {
  const { stderr, error } = existsSync(path)
    ? { stderr: '', error: undefined }
    : spawnSync('mkfifo', ['-m', '600', '--', path]);
  if (!existsSync(path))
    throw new Error(`Cannot make the pipe ${path}: ${error?.message ?? String(stderr).trim()}`);
  if (!statSync(path).isFIFO()) throw new Error(`${path} is not a named pipe`);
  // Opening to write alone would fail, or wait, until the far end had opened it to read.
  const fd = openSync(
    path,
    (way === 'readable' ? constants.O_RDONLY : constants.O_RDWR) | constants.O_NONBLOCK,
  );
  return new Socket({ fd, readable: way === 'readable', writable: way === 'writable' });
}

export function pipeSource(path: string, listener: Listener): Source {
  const pipe = openPipe(path, 'readable');
  pipe.on('data', (chunk: Buffer) => listener.data(chunk));
  pipe.on('end', () => listener.fail(`The program that wrote to ${path} has closed it`));
  pipe.on('error', ({ message }) => listener.fail(`${path}: ${message}`));
  return { close: () => void pipe.destroy() };
}

export function pipeSink(path: string, fail: Listener['fail']): Sink {
  const pipe = openPipe(path, 'writable');
  let waiting = 0;
  pipe.on('error', ({ message }) => fail(`${path}: ${message}`));
  return {
    write(octets) {
      if (waiting >= MAX_WAITING_WRITES) return false;
      waiting++;
      pipe.write(Buffer.from(octets), () => waiting--);
      return true;
    },
    close: () => void pipe.destroy(),
  };
}
