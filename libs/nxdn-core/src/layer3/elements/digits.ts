import { type Element, invalid } from '@talkpath/bit-layout';

/** TS 1-A table 6.5-13, by value. 0 is the filler, and 15 introduces A to D. */
const PLAIN = ' 1234567890*#';
const EXTENDED = ' ABCD';
const EXTENSION = 15;

/** A dialled number in `places` four-bit digits. A to D take two places each. */
export const digits = (places: number): Element<string> => ({
  read(reader) {
    const values = Array.from({ length: places }, () => reader.uint(4));
    let text = '';
    for (let at = 0; at < places && values[at] !== 0; at++) {
      const digit = values[at] === EXTENSION ? EXTENDED[values[++at]] : PLAIN[values[at]];
      text += digit?.trim() || invalid('a digit is reserved');
    }
    return text;
  },
  write(writer, text = '') {
    const values = [...text].flatMap((digit) => {
      if (PLAIN.indexOf(digit) > 0) return PLAIN.indexOf(digit);
      return EXTENDED.indexOf(digit) > 0
        ? [EXTENSION, EXTENDED.indexOf(digit)]
        : invalid(`"${digit}" is not a digit`);
    });
    if (values.length > places) invalid(`more than ${places} digits`);
    for (let at = 0; at < places; at++) writer.uint(4, values[at] ?? 0);
  },
  print: String,
});
