import { type Element, invalid } from '@talkpath/bit-layout';
import { crc32 } from '../packet-crc';

const printable = (octet: number) => octet >= 0x20 && octet < 0x7f;

/**
 * The text of DST_ID_INFO. No public standard defines it, and implementations disagree on whether the count
 * before it is the length or the length less one, and on whether a CRC-32 follows. So the text is what a CRC
 * vouches for, or failing that the run of printable characters. We send no CRC.
 */
export const stationText: Element<string> = {
  read(reader) {
    const octets = reader.bytes(reader.bitsLeft >> 3);
    const view = new DataView(octets.buffer);
    let length = 0;
    while (length < octets.length && printable(octets[length])) {
      length++;
      if (length + 4 <= octets.length && view.getUint32(length) === crc32(octets.subarray(0, length))) break;
    }
    return String.fromCharCode(...octets.subarray(0, length));
  },
  write(writer, text) {
    const codes = Array.from(text, (character) => character.charCodeAt(0));
    if (!codes.every(printable)) invalid('it must be printable ASCII');
    writer.bytes(Uint8Array.from(codes));
  },
  print: (text) => JSON.stringify(text),
};
