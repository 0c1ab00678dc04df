# The system behind `talkpath up --demo`. Few channels, so that calls queue.
system: { name: Demo county, category: local, code: 100, bitRate: 4800, callBack: {} }
timers: { emergencyHoldMs: 4000 }
sites:
  - { code: 1, name: Harbour, controlChannel: 1, trafficChannels: [2, 3, 4], neighbours: [2, 3] }
  - { code: 2, name: Downtown, controlChannel: 11, trafficChannels: [12, 13, 14, 15], neighbours: [1, 3] }
  - { code: 3, name: Ridge, controlChannel: 21, trafficChannels: [22, 23], neighbours: [1, 2] }
units:
  - { id: 1001-1013, alias: 'Engine {id}', groups: [200] }
  - { id: 1101-1110, alias: 'Medic {id}', groups: [201] }
  - { id: 1201-1206, alias: 'Launch {id}', groups: [202] }
  - { id: 1301-1315, alias: 'Patrol {id}', groups: [203] }
  - { id: 1401-1410, alias: 'Bus {id}', groups: [204] }
  - { id: 1501-1506, alias: 'Crew {id}', groups: [205] }
  - { id: 9001, alias: Dispatch }
groups:
  - { id: 200, alias: Fire }
  - { id: 201, alias: Ambulance }
  - { id: 202, alias: Rescue }
  - { id: 203, alias: Police }
  - { id: 204, alias: Transit }
  - { id: 205, alias: Public works }
