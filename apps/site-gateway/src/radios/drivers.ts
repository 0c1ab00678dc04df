import { type RadioDriver, soapyDriver, streamDriver } from '@talkpath/radio';
import { SERIAL_MODEM_DRIVERS } from '@talkpath/serial-modem';

/** Those that a radio file may name. */
export const RADIO_DRIVERS: RadioDriver[] = [soapyDriver(), streamDriver, ...SERIAL_MODEM_DRIVERS];
