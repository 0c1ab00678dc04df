import { type ServiceError, status } from '@grpc/grpc-js';
import type { Answer, REFUSAL_KINDS } from '@talkpath/instruments';
import { createClient, type Identity } from '@talkpath/platform';
import { instrumentWire, wire } from '@talkpath/proto';

/** A call-control that has not taken the call by then is passed over. Once it has, it times the site itself. */
const TAKEN_WITHIN_MS = 5_000;

/** A job was refused, or was cut short. */
export class JobError extends Error {
  constructor(
    readonly reason: (typeof REFUSAL_KINDS)[number] | 'unreachable',
    message: string,
  ) {
    super(message);
  }
}

export type JobRequest = instrumentWire.JobRequest;
export type JobResult = Exclude<Answer, { type: 'done' | 'refused' }>;

/** Reaches a site's instruments through whichever call-control has it attached. */
export class InstrumentClient {
  private readonly clients: wire.InstrumentServiceClient[];

  constructor(callControl: string[], identity?: Identity) {
    this.clients = [...new Set(callControl)].map((address) =>
      createClient(wire.InstrumentServiceClient, address, identity),
    );
  }

  /** Ends when the job is done or `signal` aborts, and otherwise throws a `JobError`. Leaving the loop ends the job. */
  async *run(request: JobRequest, signal?: AbortSignal): AsyncGenerator<JobResult, void> {
    let linked = false;
    for (const client of [...this.clients]) {
      if (signal?.aborted) return;
      const call = client.runJob(instrumentWire.jobRequest.toWire(request));
      const cancel = () => call.cancel();
      const timer = setTimeout(cancel, TAKEN_WITHIN_MS);
      let [taken, answered] = [false, false];
      // Cancelling raises an error, which may come after the loop has stopped listening.
      call.on('error', () => undefined);
      call.once('metadata', () => {
        taken = linked = true;
        clearTimeout(timer);
      });
      signal?.addEventListener('abort', cancel);
      try {
        for await (const response of call as AsyncIterable<wire.RunJobResponse>) {
          const answer = instrumentWire.answer.fromWire(response.answer);
          answered = true;
          if (answer.type === 'done') return;
          if (answer.type === 'refused') throw new JobError(answer.reason, answer.message);
          yield answer;
        }
      } catch (error) {
        if (error instanceof JobError) throw error;
        if (signal?.aborted) return;
        const { code, details, message } = error as Partial<ServiceError>;
        const absent = code === status.UNAVAILABLE || (code === status.CANCELLED && !taken);
        if (answered || !absent) throw new JobError('unreachable', `The job failed: ${details ?? message}`);
        // So that the next job does not wait for it again.
        this.clients.push(...this.clients.splice(this.clients.indexOf(client), 1));
      } finally {
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
        cancel();
      }
    }
    throw new JobError(
      'unreachable',
      linked ? `Site ${request.site} is not linked to call control` : 'Call control cannot be reached',
    );
  }

  close(): void {
    for (const client of this.clients) client.close();
  }
}
