export { SERIAL_MODEM_DRIVERS } from './drivers';
