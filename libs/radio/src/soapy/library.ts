/** The part of SoapySDR 0.8's C API that is used, from its Device.h, Constants.h and Errors.h. */
import koffi from 'koffi';

export const DIRECTION = { outbound: 0, inbound: 1 } as const;
export const FLAG = { endBurst: 1 << 1, hasTime: 1 << 2 } as const;
export const CODE = {
  timeout: -1,
  corruption: -3,
  overflow: -4,
  notSupported: -5,
  timeError: -6,
  underflow: -7,
};

export interface Range {
  minimum: number;
  maximum: number;
}

const NAMES = ['libSoapySDR.so.0.8', 'libSoapySDR.0.8.dylib'];
/** Pointers are all plain here. What they point to is laid out in typed arrays. */
const CHANNEL = 'void *device, int direction, size_t channel';
const PROTOTYPES = {
  lastStatus: 'int (void)',
  lastError: 'const char * (void)',
  makeStrArgs: 'void * (const char *args)',
  unmake: 'int (void *device)',
  getHardwareKey: 'const char * (void *device)',
  getNumChannels: 'size_t (void *device, int direction)',
  getFullDuplex: `bool (${CHANNEL})`,
  listAntennas: `void * (${CHANNEL}, void *length)`,
  setAntenna: `int (${CHANNEL}, const char *name)`,
  hasGainMode: `bool (${CHANNEL})`,
  setGainMode: `int (${CHANNEL}, bool automatic)`,
  getGainRange: `SoapyRange (${CHANNEL})`,
  setGain: `int (${CHANNEL}, double value)`,
  getFrequencyRange: `void * (${CHANNEL}, void *length)`,
  setFrequency: `int (${CHANNEL}, double frequency, void *args)`,
  getFrequency: `double (${CHANNEL})`,
  getSampleRateRange: `void * (${CHANNEL}, void *length)`,
  setSampleRate: `int (${CHANNEL}, double rate)`,
  getSampleRate: `double (${CHANNEL})`,
  getBandwidthRange: `void * (${CHANNEL}, void *length)`,
  setBandwidth: `int (${CHANNEL}, double bandwidth)`,
  listClockSources: 'void * (void *device, void *length)',
  setClockSource: 'int (void *device, const char *source)',
  listTimeSources: 'void * (void *device, void *length)',
  setTimeSource: 'int (void *device, const char *source)',
  hasHardwareTime: 'bool (void *device, const char *what)',
  getHardwareTime: 'long long (void *device, const char *what)',
  setHardwareTime: 'int (void *device, long long timeNs, const char *what)',
  setupStream:
    'void * (void *device, int way, const char *format, void *channels, size_t count, SoapyKwargs *args)',
  closeStream: 'int (void *device, void *stream)',
  activateStream: 'int (void *device, void *stream, int flags, long long timeNs, size_t count)',
  deactivateStream: 'int (void *device, void *stream, int flags, long long timeNs)',
  readStream:
    'int (void *device, void *stream, void *buffers, size_t count, void *flags, void *timeNs, long timeoutUs)',
  writeStream:
    'int (void *device, void *stream, void *buffers, size_t count, void *flags, long long timeNs, long timeoutUs)',
  readStreamStatus: 'int (void *device, void *stream, void *mask, void *flags, void *timeNs, long timeoutUs)',
};
export type Call = keyof typeof PROTOTYPES;

function load() {
  for (const name of NAMES) {
    try {
      return koffi.load(name);
    } catch {
      // The next name may be this system's.
    }
  }
  throw new Error(
    'SoapySDR 0.8 is not installed. On Debian: apt install libsoapysdr0.8, and the module for the device',
  );
}

/** Load it only in a process of its own: a vendor's module may crash or hang when its device is unplugged. */
export function openLibrary() {
  // Vendors' code expects a thread's usual stack.
  koffi.config({ ...koffi.config(), sync_stack_size: 8 << 20, async_stack_size: 2 << 20 });
  const library = load();
  const range = koffi.struct('SoapyRange', { minimum: 'double', maximum: 'double', step: 'double' });
  koffi.struct('SoapyKwargs', { size: 'size_t', keys: 'void *', vals: 'void *' });
  const bind = ([name, prototype]: [string, string]) =>
    [name, library.func(prototype.replace('(', `SoapySDRDevice_${name}(`))] as const;
  const device = Object.fromEntries(Object.entries(PROTOTYPES).map(bind));
  return {
    device: device as Record<Call, (typeof device)[string]>,
    kwargsOf: library.func('SoapyKwargs SoapySDRKwargs_fromString(const char *markup)') as (
      text: string,
    ) => object,
    codeName: library.func('const char *SoapySDR_errToStr(int code)') as (code: number) => string,
    rangesAt: (pointer: unknown, count: number) => Array.from(koffi.decode(pointer, range, count) as Range[]),
    stringsAt: (pointer: unknown, count: number) => koffi.decode(pointer, 'const char *', count) as string[],
    /** The `void **` of a stream call with one channel. */
    buffersOf: (samples: Float32Array) => BigUint64Array.of(koffi.address(samples)),
  };
}

export type Library = ReturnType<typeof openLibrary>;
