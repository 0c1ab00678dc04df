/** Who may do what. gRPC, REST and the live streams all ask this one table. */

/** Each role may do all that the ones before it may. */
export const ROLES = ['viewer', 'dispatcher', 'administrator'] as const;
export type Role = (typeof ROLES)[number];

export interface Principal {
  name: string;
  role: Role;
  /** The only groups that a dispatcher may use. Absent: all. */
  groups?: number[];
  /** The radio ID that this user has on air. */
  unit?: number;
}

/** The lowest role that has each permission. */
export const PERMISSIONS = {
  /** One's own session and password. */
  account: 'viewer',
  /** Calls, sites, affiliations, emergencies and messages as they happen. No speech. */
  watch: 'viewer',
  'read-history': 'viewer',
  'read-plan': 'viewer',
  /** Live and recorded speech. */
  listen: 'dispatcher',
  /** Talking, calls, patches, emergencies, messages, radio checks and call-backs. */
  dispatch: 'dispatcher',
  /** Stun, revive and remote monitor. */
  'control-radio': 'dispatcher',
  /** Taking a channel out of service to send a test pattern. */
  'test-channel': 'administrator',
  /** A channel's samples hold the speech of every group, and of private calls. */
  'record-channel': 'administrator',
  'kill-radio': 'administrator',
  /** Also the export of the whole system, and radios' serial numbers. */
  'edit-plan': 'administrator',
  'manage-users': 'administrator',
  'read-audit': 'administrator',
  'control-demo': 'dispatcher',
} as const satisfies Record<string, Role>;
export type Permission = keyof typeof PERMISSIONS;

export const may = ({ role }: Pick<Principal, 'role'>, permission: Permission): boolean =>
  ROLES.indexOf(role) >= ROLES.indexOf(PERMISSIONS[permission]);

/** Whether one may listen to, talk on, patch or end the calls of a group. Anyone may watch it. */
export const mayUseGroup = (principal: Principal, group: number): boolean =>
  may(principal, 'dispatch') && (principal.groups?.includes(group) ?? true);

export const permissionsOf = (principal: Principal): Permission[] =>
  (Object.keys(PERMISSIONS) as Permission[]).filter((permission) => may(principal, permission));

export const whyNot = ({ name, role }: Principal, permission: Permission): string =>
  `This needs the role ${PERMISSIONS[permission]}, and ${name} has the role ${role}`;
