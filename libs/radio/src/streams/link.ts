import { resolve } from 'node:path';
import type { Listener, Sink, Source } from './ends';
import type { Endpoint } from './options';
import { pipeSink, pipeSource } from './pipe';
import { udpSink, udpSource } from './udp';
import { zmqSink, zmqSource } from './zmq';

/** After a break this long, a stream is taken to have started again. */
export const RESTART_AFTER_MS = 1_000;

/** Opens both ends, or neither. With no `to`, what is written goes nowhere. */
export async function openLink(
  { from, to, folder }: { from: Endpoint; to?: Endpoint; folder: string },
  listener: Listener,
): Promise<Sink> {
  const sink = to && (await openSink(to, folder, listener));
  try {
    const source = await openSource(from, folder, listener);
    return {
      write: (octets) => sink?.write(octets) ?? true,
      close() {
        source.close();
        sink?.close();
      },
    };
  } catch (error) {
    sink?.close();
    throw error;
  }
}

function openSource(from: Endpoint, folder: string, listener: Listener): Source | Promise<Source> {
  if ('pipe' in from) return pipeSource(resolve(folder, from.pipe), listener);
  return 'udp' in from ? udpSource(from, listener) : zmqSource(from, listener);
}

function openSink(to: Endpoint, folder: string, listener: Listener): Sink | Promise<Sink> {
  if ('pipe' in to) return pipeSink(resolve(folder, to.pipe), (cause) => listener.fail(cause));
  return 'udp' in to ? udpSink(to) : zmqSink(to);
}

export function nameOf(end: Endpoint): string {
  return 'pipe' in end ? `the pipe ${end.pipe}` : 'udp' in end ? `UDP ${end.udp}` : end.zmq;
}
