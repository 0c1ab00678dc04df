import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const HOST = '127.0.0.1';

export interface LocalServerOptions {
  /** Made if missing. Each server keeps to a folder of its own within it. */
  dataDir: string;
  /** With a certificate for 127.0.0.1, the server takes only TLS, and only with a password. */
  tls?: { caFile: string; certFile: string; keyFile: string };
  /** Called if the server ends without being asked to. */
  onFailure?: (error: Error) => void;
}

/** A real server on loopback, which ends when this process does. Every method is safe to repeat. */
export interface LocalServer {
  /** Absent while it is not running, or if it is more than one process. */
  readonly pid?: number;
  /** A clean shutdown. */
  stop(): Promise<void>;
  /** A crash. */
  kill(): Promise<void>;
  /** Stops the server if it is running, and resolves when it serves again at the same address. */
  restart(): Promise<void>;
}

/** Made on first use, and the same ever after. */
export function passwordIn(folder: string): string {
  const file = join(folder, 'password');
  if (!existsSync(file)) writeFileSync(file, `${randomBytes(24).toString('hex')}\n`, { mode: 0o600 });
  return readFileSync(file, 'utf8').trim();
}
