import { credentials, Metadata, status } from '@grpc/grpc-js';
import { api } from '@talkpath/proto';
import { until } from './until';

const SERVICE = api.DispatchServiceService;
type Method = keyof typeof SERVICE;

/** A client of the dispatch API that fills in the fields that a request leaves out. */
export class DispatchClient {
  private readonly client: api.DispatchServiceClient;
  private readonly metadata = new Metadata();

  constructor(address: string, token?: string) {
    this.client = new api.DispatchServiceClient(address, credentials.createInsecure());
    if (token) this.metadata.set('authorization', `Bearer ${token}`);
  }

  ask(method: Method, request = {}, options = {}) {
    return new Promise((resolve, reject) =>
      this.client[method](whole(method, request), this.metadata, options, (error, response) =>
        error ? reject(error) : resolve(response),
      ),
    );
  }

  /** `ended` resolves to the status. */
  open(method: 'watch' | 'listen' | 'talk', request = {}) {
    const call =
      method === 'talk'
        ? this.client.talk(this.metadata)
        : this.client[method](whole(method, request), this.metadata);
    const responses = [];
    call.on('data', (response) => responses.push(response)).on('error', () => undefined);
    const ended = new Promise((resolve) => call.on('status', (given) => setImmediate(resolve, given)));
    const admitted = new Promise((resolve) => call.on('metadata', resolve));
    const all = (field: keyof api.Change) =>
      responses.flatMap(({ changes }) => changes.flatMap((change) => change[field] ?? []));
    return {
      ...{ call, responses, ended, admitted, all },
      /** Waits for a change that passes the test, and resolves to it. */
      async sees(field: keyof api.Change, test: (value) => unknown) {
        await until(() => all(field).some(test));
        return all(field).find(test);
      },
    };
  }

  /** One transmission, sent all at once. */
  talk(start: Partial<api.TalkStart>, audio: Buffer) {
    const stream = this.open('talk');
    stream.call.end({
      start: { broadcast: false, emergency: false, fullRate: false, format: 0, ...start },
      audio,
    });
    return stream;
  }

  /** The name of the status that any method ends with. A stream that is admitted and stays open counts as OK. */
  async codeOf(method: Method, request = {}): Promise<string> {
    if (!SERVICE[method].responseStream)
      return this.ask(method, request).then(
        () => 'OK',
        ({ code }) => status[code],
      );
    const stream = method === 'talk' ? this.talk(request, Buffer.alloc(0)) : this.open(method, request);
    const open = method === 'talk' ? [] : [stream.admitted.then(() => ({ code: status.OK }))];
    const { code } = await Promise.race([stream.ended, ...open]);
    stream.call.cancel();
    return status[code];
  }

  close(): void {
    this.client.close();
  }
}

const whole = (method: Method, request: object) => ({
  ...SERVICE[method].requestDeserialize(Buffer.alloc(0)),
  ...request,
});
