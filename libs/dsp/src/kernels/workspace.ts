import { WASM } from '../generated/wasm';

/** The functions of assembly/index.ts, which documents their arguments. Arrays go as addresses. */
type Kernels = Record<
  | 'addNoise'
  | 'correlate'
  | 'fft'
  | 'flipSigns'
  | 'integratePhase'
  | 'levelSums'
  | 'likeliestLevels'
  | 'mix'
  | 'normalise'
  | 'metricBits'
  | 'moveBins'
  | 'pcmToFloats'
  | 'phaseSteps'
  | 'phaseTrellis'
  | 'polyphase'
  | 'scatter'
  | 'softBits'
  | 'viterbi',
  (...args: number[]) => number
>;

/** Longer signals go to a kernel in pieces of this many values. */
export const PIECE = 1 << 16;

const PAGE_BYTES = 65536;
const PAGES = 192;
/** The kernels' own constants come first, then the tables, then the scratch space. */
const FIRST_TABLE = PAGE_BYTES;
const FIRST_FREE = 65 * PAGE_BYTES;
/** One call may add this much to the tables. */
const TABLE_MARGIN = 40 * PAGE_BYTES;

/**
 * The one WebAssembly instance, and its memory as scratch space and a cache of tables.
 *
 * All lasting state is in ordinary arrays, which a call copies in and out. That costs far less than the
 * arithmetic, and it means that a modem owns nothing here: there is nothing to free and nothing can leak.
 */
class Workspace {
  private readonly memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  readonly kernels = new WebAssembly.Instance(new WebAssembly.Module(WASM), { env: { memory: this.memory } })
    .exports as unknown as Kernels;
  private readonly buffer = this.memory.buffer;
  readonly octets = new Uint8Array(this.buffer);
  readonly floats = new Float32Array(this.buffer);
  private free = FIRST_FREE;
  private tables = new WeakMap<ArrayBufferView, number>();
  private tablesEnd = FIRST_TABLE;

  clear(): this {
    this.free = FIRST_FREE;
    if (this.tablesEnd > FIRST_FREE - TABLE_MARGIN) {
      this.tables = new WeakMap();
      this.tablesEnd = FIRST_TABLE;
    }
    return this;
  }

  /** Leaves two vectors of slack after the space, so that a kernel may run over its end to finish a vector. */
  reserve(bytes: number): number {
    const address = this.free;
    this.free += (bytes + 47) & ~15;
    if (this.free > PAGES * PAGE_BYTES) throw new RangeError('A DSP call is too large for the workspace');
    return address;
  }

  /** The address of values that never change. They are copied in once, and again only if the tables have filled up. */
  table(values: ArrayBufferView): number {
    return this.tables.get(values) ?? this.addTable(values);
  }

  putOctets(values: Uint8Array | Int8Array): number {
    const address = this.reserve(values.length);
    this.octets.set(values, address);
    return address;
  }

  /** Two zeros follow the values, for a filter whose last window is rounded one sample on. */
  putFloats(values: Float32Array): number {
    const address = this.reserve(4 * values.length);
    const end = (address >> 2) + values.length;
    this.floats.set(values, address >> 2);
    this.floats[end] = this.floats[end + 1] = 0;
    return address;
  }

  zero(address: number, count: number): void {
    this.floats.fill(0, address >> 2, (address >> 2) + count);
  }

  /** A view, good until the next call. */
  floatsAt(address: number, count: number): Float32Array {
    return new Float32Array(this.buffer, address, count);
  }

  signedAt(address: number, count: number): Int8Array {
    return new Int8Array(this.buffer, address, count);
  }

  private addTable(values: ArrayBufferView): number {
    const address = this.tablesEnd;
    const octets = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    if (address + octets.length > FIRST_FREE) return this.putOctets(octets);
    this.octets.set(octets, address);
    this.tablesEnd += (octets.length + 15) & ~15;
    this.tables.set(values, address);
    return address;
  }
}

let shared: Workspace | undefined;

/** The workspace, emptied for a new call. */
export const openWorkspace = (): Workspace => (shared ??= new Workspace()).clear();
