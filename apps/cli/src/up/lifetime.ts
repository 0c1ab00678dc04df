const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

class Interrupted extends Error {}

/** What a long-running command has started, and the signal or failure that ends it. */
export class Lifetime {
  private readonly closers: (() => Promise<void> | void)[] = [];
  private ending: Error | undefined;
  private wake: () => void = () => undefined;

  /** Runs `start`, waits for a signal or a failure, then stops everything in the reverse order. */
  static async run(start: (lifetime: Lifetime) => Promise<void>): Promise<void> {
    const lifetime = new Lifetime();
    const interrupt = () => lifetime.fail(new Interrupted());
    // The handlers stay until the end: a terminal and npm may each deliver the same Ctrl-C.
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      await start(lifetime);
      if (!lifetime.ending) await new Promise<void>((resolve) => (lifetime.wake = resolve));
    } catch (error) {
      lifetime.fail(error as Error);
    }
    for (const close of lifetime.closers.reverse()) await Promise.resolve().then(close).catch(lifetime.fail);
    if (lifetime.ending && !(lifetime.ending instanceof Interrupted)) throw lifetime.ending;
  }

  readonly fail = (error: Error): void => {
    this.ending ??= error;
    this.wake();
  };

  /** The command has done its work. */
  end(): void {
    this.fail(new Interrupted());
  }

  /** Takes charge of something that has started. Throws if the command is already ending. */
  own<T extends { close(): Promise<void> | void }>(started: T): T {
    this.closers.push(() => started.close());
    this.check();
    return started;
  }

  async until(what: string, condition: () => boolean | Promise<boolean>, timeoutMs = 60_000): Promise<void> {
    const deadlineMs = Date.now() + timeoutMs;
    while (!(await condition())) {
      if (Date.now() > deadlineMs) throw new Error(`Gave up after ${timeoutMs / 1000} s waiting for ${what}`);
      await new Promise((resolve) => setTimeout(resolve, 25));
      this.check();
    }
  }

  /** Waits for a promise, but no longer than the command lasts. */
  async race(what: string, promise: Promise<void>, timeoutMs = 60_000): Promise<void> {
    let done = false;
    await Promise.race([promise.finally(() => (done = true)), this.until(what, () => done, timeoutMs)]);
  }

  /** Throws if the command is ending. */
  check(): void {
    if (this.ending) throw this.ending;
  }
}
