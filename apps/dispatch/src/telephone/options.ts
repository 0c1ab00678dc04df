/** How to reach the PBX, and how much of it to use. */
export interface PbxOptions {
  /** `host:port`. Nothing from any other host is heard. */
  address: string;
  /** For SIP. RTP uses the same host. 127.0.0.1:5060 by default. */
  listen?: string;
  /** The IP address at which the PBX finds this service, if it is not that of `listen`. */
  advertise?: string;
  /** Such as `10000-10099`. By default, any free port. */
  rtpPorts?: string;
  /** Calls at once. 4 by default. */
  lines?: number;
  /** The host in SIP addresses, if it is not that of `address`. */
  domain?: string;
  username?: string;
  password?: string;
  register?: boolean;
}
