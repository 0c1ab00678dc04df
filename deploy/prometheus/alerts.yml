# One zone's alerts. Each has a section of its name in docs/runbooks.md, and cases in alerts.test.yml.
groups:
  - name: talkpath-core
    rules:
      - alert: TalkpathServiceDown
        expr: up{job="talkpath"} == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} does not answer.'
          runbook: docs/runbooks.md#talkpathservicedown
      - alert: TalkpathNoLeader
        expr: absent(talkpath_leader == 1)
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: No call-control leads the zone.
          runbook: docs/runbooks.md#talkpathnoleader
      - alert: TalkpathTwoLeaders
        expr: sum(talkpath_leader) > 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: More than one call-control claims to lead.
          runbook: docs/runbooks.md#talkpathtwoleaders
      - alert: TalkpathNoStandby
        expr: count(talkpath_leader) == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Only one call-control is running.
          runbook: docs/runbooks.md#talkpathnostandby
      - alert: TalkpathLiveStateDown
        expr: talkpath_live_state_up == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} cannot reach Redis.'
          runbook: docs/runbooks.md#talkpathlivestatedown
      - alert: TalkpathOverloaded
        expr: sum(increase(talkpath_shed_total[2m])) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: Call-control refuses requests to keep up.
          runbook: docs/runbooks.md#talkpathoverloaded
      - alert: TalkpathTelephoneDown
        expr: min(talkpath_telephone_pbx_up) == 0 or min(talkpath_telephone_in_service) == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Telephone calls may fail.
          runbook: docs/runbooks.md#talkpathtelephonedown
      - alert: TalkpathAdminCutOff
        expr: max by (service) (talkpath_admin_link_up) == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: No admin hears from {{ $labels.service }}.
          runbook: docs/runbooks.md#talkpathadmincutoff
      - alert: TalkpathRelayDropping
        # Sites send every frame to the relays of every zone, so with other zones an unknown call is no fault.
        expr: |
          sum by (instance) (
            rate(talkpath_relay_packets_total{result!="forwarded"}[5m])
              unless (talkpath_relay_packets_total{result="unknown-call"} and on () talkpath_zone_reachable)
          ) > 0.1 * sum by (instance) (rate(talkpath_relay_packets_total[5m])) + 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} drops over a tenth of its packets.'
          runbook: docs/runbooks.md#talkpathrelaydropping
      - alert: TalkpathZoneUnreachable
        expr: max by (zone, peer) (talkpath_zone_reachable) == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: Zone {{ $labels.zone }} shares no calls with zone {{ $labels.peer }}.
          runbook: docs/runbooks.md#talkpathzoneunreachable
      - alert: TalkpathAlarmUnacknowledged
        expr: max(talkpath_alarms_unacknowledged) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: An emergency alarm awaits an operator.
          runbook: docs/runbooks.md#talkpathalarmunacknowledged
  - name: talkpath-sites
    rules:
      - alert: TalkpathSiteUnlinked
        expr: max by (site) (talkpath_site_linked) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Site {{ $labels.site }} has no link to call-control.
          runbook: docs/runbooks.md#talkpathsiteunlinked
      - alert: TalkpathSiteTrunking
        expr: max by (site) (talkpath_site_mode{mode="site-trunking"}) == 1
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: Site {{ $labels.site }} carries local calls only.
          runbook: docs/runbooks.md#talkpathsitetrunking
      - alert: TalkpathSiteNotTrunking
        expr: max by (site, mode) (talkpath_site_mode{mode=~"failsoft|off"}) == 1
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: Site {{ $labels.site }} is in mode {{ $labels.mode }}.
          runbook: docs/runbooks.md#talkpathsitenottrunking
      - alert: TalkpathRadioFailed
        expr: max by (site) (talkpath_site_radios_failed) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: A channel radio has failed at site {{ $labels.site }}.
          runbook: docs/runbooks.md#talkpathradiofailed
      - alert: TalkpathDeviceDown
        expr: max by (site, radio) (talkpath_radio_up) == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The radio {{ $labels.radio }} of site {{ $labels.site }} has failed.
          runbook: docs/runbooks.md#talkpathdevicedown
      - alert: TalkpathTransmitterStuck
        expr: max by (site) (max_over_time(talkpath_site_transmitters_stuck[5m])) > 0
        labels: { severity: warning }
        annotations:
          summary: Site {{ $labels.site }} has cut a stuck transmitter.
          runbook: docs/runbooks.md#talkpathtransmitterstuck
      - alert: TalkpathSiteWithoutRelay
        expr: |
          max by (site) (talkpath_site_relays_up) == 0
            and on (site) talkpath_site_mode{mode="wide-area"} == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Site {{ $labels.site }} reaches no relay.
          runbook: docs/runbooks.md#talkpathsitewithoutrelay
      - alert: TalkpathRevisionStale
        expr: |
          max by (site) (talkpath_site_revision)
            != scalar(max(talkpath_plan_revision{copy="database"}))
            and on () talkpath_plan_revision{copy="database"}
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Site {{ $labels.site }} has not applied the stored plan.
          runbook: docs/runbooks.md#talkpathrevisionstale
      - alert: TalkpathSiteRateLimited
        expr: sum by (site) (rate(talkpath_link_rate_limited_total[2m])) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Site {{ $labels.site }} sends more than its link allows.
          runbook: docs/runbooks.md#talkpathsiteratelimited
  - name: talkpath-air
    rules:
      - alert: TalkpathSlowSetup
        expr: |
          histogram_quantile(0.95, sum by (site, le) (rate(talkpath_call_setup_seconds_bucket[5m]))) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Answers to site {{ $labels.site }} miss their frame.
          runbook: docs/runbooks.md#talkpathslowsetup
      - alert: TalkpathLongQueue
        expr: histogram_quantile(0.9, sum by (le) (rate(talkpath_queue_wait_seconds_bucket[10m]))) > 5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over a tenth of calls wait 5 s for a channel.
          runbook: docs/runbooks.md#talkpathlongqueue
      - alert: TalkpathManyRefusals
        expr: |
          sum(increase(talkpath_refusals_total[10m])) > 0.25 * sum(increase(talkpath_grants_total[10m])) + 10
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over a fifth of requests are refused.
          runbook: docs/runbooks.md#talkpathmanyrefusals
      - alert: TalkpathCollisions
        expr: |
          sum by (site) (rate(talkpath_random_access_slots_total{result="collision"}[5m]))
            / sum by (site) (rate(talkpath_random_access_slots_total[5m])) > 0.1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over a tenth of access slots collide at site {{ $labels.site }}.
          runbook: docs/runbooks.md#talkpathcollisions
      - alert: TalkpathBitErrors
        expr: |
          sum by (site) (rate(talkpath_bit_errors_total[10m]))
            / sum by (site) (rate(talkpath_received_bits_total[10m])) > 0.03
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Site {{ $labels.site }} receives over 3% of bits wrongly.
          runbook: docs/runbooks.md#talkpathbiterrors
      - alert: TalkpathLateFrames
        expr: sum by (site) (rate(talkpath_late_frames_total[5m])) > 0.1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Frames are late at site {{ $labels.site }}.
          runbook: docs/runbooks.md#talkpathlateframes
  - name: talkpath-records
    rules:
      - alert: TalkpathSpoolBacklog
        expr: talkpath_spool_records > 100
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} cannot hand its records to Kafka.'
          runbook: docs/runbooks.md#talkpathspoolbacklog
      - alert: TalkpathSpoolDropping
        expr: increase(talkpath_spool_dropped_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} has lost records.'
          runbook: docs/runbooks.md#talkpathspooldropping
      - alert: TalkpathConsumerLag
        expr: max by (topic) (talkpath_consumer_lag_records) > 1000
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The readers of {{ $labels.topic }} are behind.
          runbook: docs/runbooks.md#talkpathconsumerlag
      - alert: TalkpathUnreadableEvents
        expr: sum by (topic) (increase(talkpath_events_unreadable_total[10m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A record in {{ $labels.topic }} was set aside.
          runbook: docs/runbooks.md#talkpathunreadableevents
