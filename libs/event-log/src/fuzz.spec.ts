import fc from 'fast-check';
import { mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../test/support/cli';
import { fuzz, octetsNear, textNear } from '../../../test/support/fuzz/inputs';
import { packParcel, unpackParcel } from './records/parcel';
import { continueTrace } from './records/trace-context';
import { Cursors } from './spool/cursors';
import { encodeFrame, soundFrames } from './spool/frames';
import { Spool } from './spool/spool';

const TRACEPARENT = '00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01';
const scratch = scratchFolder();

it('a damaged segment gives up every frame that is still whole, and no other', () => {
  const frames = [0, 5, 30, 200].map((length, index) =>
    encodeFrame(index, Buffer.alloc(length, 'f5545001aa', 'hex')),
  );
  fuzz(500, octetsNear(fc.constant(Buffer.concat(frames))), (segment) => {
    const found = [...soundFrames(segment)].map(({ index, payload }) =>
      encodeFrame(index, payload).toString('hex'),
    );
    const whole = frames.filter((frame) => segment.includes(frame)).map((frame) => frame.toString('hex'));
    expect(new Set(found)).toEqual(new Set(whole));
  });
});

it('any octets unpack as a parcel whose value is what follows its two lengths and texts', () => {
  const parcel = fc.record({
    key: fc.string({ unit: 'grapheme' }),
    traceparent: fc.constantFrom(undefined, TRACEPARENT),
    value: fc.uint8Array().map((octets) => Buffer.from(octets)),
  });
  fuzz(200, parcel, (sent) => expect(unpackParcel(packParcel(sent))).toEqual(sent));
  fuzz(300, octetsNear(parcel.map(packParcel)), (packed) => {
    expect(unpackParcel(packed).value).toEqual(packed.subarray(2 + (packed[0] ?? 0) + (packed[1] ?? 0)));
  });
});

it('a trace is continued only from a header that names it in full', () => {
  let continued = 0;
  fuzz(500, textNear([TRACEPARENT], ['f', 'F']), (header) => {
    const context = continueTrace(header, 'calls', 'group')?.spanContext();
    if (!context) return;
    continued++;
    expect(header).toBe(
      `00-${context.traceId}-${context.spanId}-${context.traceFlags.toString(16).padStart(2, '0')}`,
    );
  });
  expect(continued).toBeGreaterThan(0);
});

it('a spool takes a record whatever its cursor file holds, and whatever stray segment lies beside its own', () => {
  const cursors = textNear(['{"history":120,"last-heard":7}', '{"history":999999999999999}']);
  const stray = fc.stringMatching(/^[09]\d{15}$/);
  fuzz(60, fc.tuple(cursors, stray), ([text, name]) => {
    const folder = mkdtempSync(join(scratch, 'spool-'));
    writeFileSync(join(folder, 'readers.json'), text);
    writeFileSync(join(folder, `${name}.spool`), '');
    writeFileSync(join(folder, `${'0'.repeat(16)}.spool`), encodeFrame(0, Buffer.from('old')));
    const spool = new Spool({ folder, limitBytes: 1 << 20, drained: false, onDropped: () => undefined });
    const before = spool.depth(0);
    spool.append(Buffer.from('new'));
    expect(spool.depth(0)).toBe(before + 1);
    spool.close();
  });
});

it('cursors are written in place, over whatever their file held', () => {
  fuzz(30, textNear([`{"history":120,${' '.repeat(40)}"last-heard":7}`]), (text) => {
    const file = join(mkdtempSync(join(scratch, 'cursors-')), 'readers.json');
    writeFileSync(file, text);
    const { ino } = statSync(file);
    new Cursors(file).set('history', 3);
    expect([new Cursors(file).get('history'), statSync(file).ino]).toEqual([3, ino]);
  });
});
