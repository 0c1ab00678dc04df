# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 30s
tests:
  - name: TalkpathServiceDown fires
    interval: 1m
    input_series:
      - { series: 'up{job="talkpath",instance="relay-0"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathServiceDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', job: 'talkpath', instance: 'relay-0' }
            exp_annotations:
              summary: 'relay-0 does not answer.'
              runbook: docs/runbooks.md#talkpathservicedown
  - name: TalkpathServiceDown stays quiet
    interval: 1m
    input_series:
      - { series: 'up{job="talkpath",instance="relay-0"}', values: 1x18 0 1x10 }
      - { series: 'up{job="other"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathServiceDown, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathNoLeader fires
    interval: 1m
    input_series:
      - { series: 'talkpath_leader{instance="a"}', values: 0x30 }
      - { series: 'talkpath_leader{instance="b"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathNoLeader
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical' }
            exp_annotations:
              summary: 'No call-control leads the zone.'
              runbook: docs/runbooks.md#talkpathnoleader
  - name: TalkpathNoLeader stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_leader{instance="a"}', values: 1x18 0x11 }
      - { series: 'talkpath_leader{instance="b"}', values: 0x19 1x10 }
    alert_rule_test:
      - { alertname: TalkpathNoLeader, eval_time: 20m, exp_alerts: [] }
  - name: TalkpathNoLeader fires when no call-control is left to ask
    interval: 1m
    input_series: []
    alert_rule_test:
      - alertname: TalkpathNoLeader
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical' }
            exp_annotations:
              summary: 'No call-control leads the zone.'
              runbook: docs/runbooks.md#talkpathnoleader

  - name: TalkpathTwoLeaders fires
    interval: 1m
    input_series:
      - { series: 'talkpath_leader{instance="a"}', values: 1x30 }
      - { series: 'talkpath_leader{instance="b"}', values: 1x30 }
    alert_rule_test:
      - alertname: TalkpathTwoLeaders
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical' }
            exp_annotations:
              summary: 'More than one call-control claims to lead.'
              runbook: docs/runbooks.md#talkpathtwoleaders
  - name: TalkpathTwoLeaders stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_leader{instance="a"}', values: 1x30 }
      - { series: 'talkpath_leader{instance="b"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathTwoLeaders, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathNoStandby fires
    interval: 1m
    input_series:
      - { series: 'talkpath_leader{instance="a"}', values: 1x30 }
    alert_rule_test:
      - alertname: TalkpathNoStandby
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning' }
            exp_annotations:
              summary: 'Only one call-control is running.'
              runbook: docs/runbooks.md#talkpathnostandby
  - name: TalkpathNoStandby stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_leader{instance="a"}', values: 1x30 }
      - { series: 'talkpath_leader{instance="b"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathNoStandby, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathLiveStateDown fires
    interval: 1m
    input_series:
      - { series: 'talkpath_live_state_up{instance="a"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathLiveStateDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', instance: 'a' }
            exp_annotations:
              summary: 'a cannot reach Redis.'
              runbook: docs/runbooks.md#talkpathlivestatedown
  - name: TalkpathLiveStateDown stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_live_state_up{instance="a"}', values: 1x30 }
    alert_rule_test:
      - { alertname: TalkpathLiveStateDown, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathOverloaded fires
    interval: 1m
    input_series:
      - { series: 'talkpath_shed_total{work="data"}', values: 0+5x30 }
    alert_rule_test:
      - alertname: TalkpathOverloaded
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning' }
            exp_annotations:
              summary: 'Call-control refuses requests to keep up.'
              runbook: docs/runbooks.md#talkpathoverloaded
  - name: TalkpathOverloaded stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_shed_total{work="data"}', values: 5x30 }
    alert_rule_test:
      - { alertname: TalkpathOverloaded, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathTelephoneDown fires
    interval: 1m
    input_series:
      - { series: 'talkpath_telephone_pbx_up', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathTelephoneDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning' }
            exp_annotations:
              summary: 'Telephone calls may fail.'
              runbook: docs/runbooks.md#talkpathtelephonedown
  - name: TalkpathTelephoneDown stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_telephone_pbx_up', values: 1x30 }
    alert_rule_test:
      - { alertname: TalkpathTelephoneDown, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathAdminCutOff fires
    interval: 1m
    input_series:
      - { series: 'talkpath_admin_link_up{service="mobility",instance="a"}', values: 0x30 }
      - { series: 'talkpath_admin_link_up{service="mobility",instance="b"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathAdminCutOff
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', service: 'mobility' }
            exp_annotations:
              summary: 'No admin hears from mobility.'
              runbook: docs/runbooks.md#talkpathadmincutoff
  - name: TalkpathAdminCutOff stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_admin_link_up{service="mobility",instance="a"}', values: 0x30 }
      - { series: 'talkpath_admin_link_up{service="mobility",instance="b"}', values: 1x30 }
    alert_rule_test:
      - { alertname: TalkpathAdminCutOff, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathRelayDropping fires
    interval: 1m
    input_series:
      - { series: 'talkpath_relay_packets_total{instance="a",result="forwarded"}', values: 0+6000x30 }
      - { series: 'talkpath_relay_packets_total{instance="a",result="replayed"}', values: 0+1200x30 }
    alert_rule_test:
      - alertname: TalkpathRelayDropping
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', instance: 'a' }
            exp_annotations:
              summary: 'a drops over a tenth of its packets.'
              runbook: docs/runbooks.md#talkpathrelaydropping
  - name: TalkpathRelayDropping stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_relay_packets_total{instance="a",result="forwarded"}', values: 0+6000x30 }
      - { series: 'talkpath_relay_packets_total{instance="a",result="replayed"}', values: 0+300x30 }
    alert_rule_test:
      - { alertname: TalkpathRelayDropping, eval_time: 20m, exp_alerts: [] }
  - name: TalkpathRelayDropping fires for unknown calls in a system of one zone
    interval: 1m
    input_series:
      - { series: 'talkpath_relay_packets_total{instance="a",result="forwarded"}', values: 0+6000x30 }
      - { series: 'talkpath_relay_packets_total{instance="a",result="unknown-call"}', values: 0+6000x30 }
    alert_rule_test:
      - alertname: TalkpathRelayDropping
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', instance: 'a' }
            exp_annotations:
              summary: 'a drops over a tenth of its packets.'
              runbook: docs/runbooks.md#talkpathrelaydropping
  - name: TalkpathRelayDropping stays quiet for other zones' calls
    interval: 1m
    input_series:
      - { series: 'talkpath_relay_packets_total{instance="a",result="forwarded"}', values: 0+6000x30 }
      - { series: 'talkpath_relay_packets_total{instance="a",result="unknown-call"}', values: 0+6000x30 }
      - { series: 'talkpath_zone_reachable{instance="b",zone="1",peer="2"}', values: 1x30 }
    alert_rule_test:
      - { alertname: TalkpathRelayDropping, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathZoneUnreachable fires
    interval: 1m
    input_series:
      - { series: 'talkpath_zone_reachable{instance="b",zone="1",peer="2"}', values: 1x10 0x20 }
    alert_rule_test:
      - alertname: TalkpathZoneUnreachable
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical', zone: '1', peer: '2' }
            exp_annotations:
              summary: 'Zone 1 shares no calls with zone 2.'
              runbook: docs/runbooks.md#talkpathzoneunreachable
  - name: TalkpathZoneUnreachable stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_zone_reachable{instance="b",zone="1",peer="2"}', values: 0x15 1x15 }
    alert_rule_test:
      - { alertname: TalkpathZoneUnreachable, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathAlarmUnacknowledged fires
    interval: 1m
    input_series:
      - { series: 'talkpath_alarms_unacknowledged{instance="a",zone="1"}', values: 0x10 1x20 }
    alert_rule_test:
      - alertname: TalkpathAlarmUnacknowledged
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical' }
            exp_annotations:
              summary: 'An emergency alarm awaits an operator.'
              runbook: docs/runbooks.md#talkpathalarmunacknowledged
  - name: TalkpathAlarmUnacknowledged stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_alarms_unacknowledged{instance="a",zone="1"}', values: 1x15 0x15 }
    alert_rule_test:
      - { alertname: TalkpathAlarmUnacknowledged, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSiteUnlinked fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_linked{site="1",instance="a"}', values: 0x30 }
      - { series: 'talkpath_site_linked{site="1",instance="b"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathSiteUnlinked
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical', site: '1' }
            exp_annotations:
              summary: 'Site 1 has no link to call-control.'
              runbook: docs/runbooks.md#talkpathsiteunlinked
  - name: TalkpathSiteUnlinked stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_linked{site="1",instance="a"}', values: 0x30 }
      - { series: 'talkpath_site_linked{site="1",instance="b"}', values: 1x30 }
    alert_rule_test:
      - { alertname: TalkpathSiteUnlinked, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSiteTrunking fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_mode{site="1",mode="wide-area"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="site-trunking"}', values: 1x30 }
      - { series: 'talkpath_site_mode{site="1",mode="failsoft"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="off"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathSiteTrunking
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Site 1 carries local calls only.'
              runbook: docs/runbooks.md#talkpathsitetrunking
  - name: TalkpathSiteTrunking stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_mode{site="1",mode="wide-area"}', values: 1x30 }
      - { series: 'talkpath_site_mode{site="1",mode="site-trunking"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="failsoft"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="off"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathSiteTrunking, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSiteNotTrunking fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_mode{site="1",mode="wide-area"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="site-trunking"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="failsoft"}', values: 1x30 }
      - { series: 'talkpath_site_mode{site="1",mode="off"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathSiteNotTrunking
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical', site: '1', mode: 'failsoft' }
            exp_annotations:
              summary: 'Site 1 is in mode failsoft.'
              runbook: docs/runbooks.md#talkpathsitenottrunking
  - name: TalkpathSiteNotTrunking stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_mode{site="1",mode="wide-area"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="site-trunking"}', values: 1x30 }
      - { series: 'talkpath_site_mode{site="1",mode="failsoft"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="off"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathSiteNotTrunking, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathRadioFailed fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_radios_failed{site="1"}', values: 1x30 }
    alert_rule_test:
      - alertname: TalkpathRadioFailed
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'A channel radio has failed at site 1.'
              runbook: docs/runbooks.md#talkpathradiofailed
  - name: TalkpathRadioFailed stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_radios_failed{site="1"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathRadioFailed, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathDeviceDown fires
    interval: 1m
    input_series:
      - { series: 'talkpath_radio_up{site="1",radio="east"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathDeviceDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1', radio: 'east' }
            exp_annotations:
              summary: 'The radio east of site 1 has failed.'
              runbook: docs/runbooks.md#talkpathdevicedown
  - name: TalkpathDeviceDown stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_radio_up{site="1",radio="east"}', values: 1x30 }
    alert_rule_test:
      - { alertname: TalkpathDeviceDown, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathTransmitterStuck fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_transmitters_stuck{site="1"}', values: 0x17 1 0x12 }
    alert_rule_test:
      - alertname: TalkpathTransmitterStuck
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Site 1 has cut a stuck transmitter.'
              runbook: docs/runbooks.md#talkpathtransmitterstuck
  - name: TalkpathTransmitterStuck stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_transmitters_stuck{site="1"}', values: 1 0x30 }
    alert_rule_test:
      - { alertname: TalkpathTransmitterStuck, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSiteWithoutRelay fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_relays_up{site="1"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="wide-area"}', values: 1x30 }
      - { series: 'talkpath_site_mode{site="1",mode="site-trunking"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="failsoft"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="off"}', values: 0x30 }
    alert_rule_test:
      - alertname: TalkpathSiteWithoutRelay
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical', site: '1' }
            exp_annotations:
              summary: 'Site 1 reaches no relay.'
              runbook: docs/runbooks.md#talkpathsitewithoutrelay
  - name: TalkpathSiteWithoutRelay stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_relays_up{site="1"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="wide-area"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="site-trunking"}', values: 1x30 }
      - { series: 'talkpath_site_mode{site="1",mode="failsoft"}', values: 0x30 }
      - { series: 'talkpath_site_mode{site="1",mode="off"}', values: 0x30 }
    alert_rule_test:
      - { alertname: TalkpathSiteWithoutRelay, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathRevisionStale fires
    interval: 1m
    input_series:
      - { series: 'talkpath_site_revision{site="1"}', values: 6x30 }
      - { series: 'talkpath_plan_revision{copy="database",instance="a"}', values: 7x30 }
      - { series: 'talkpath_plan_revision{copy="database",instance="b"}', values: 7x30 }
    alert_rule_test:
      - alertname: TalkpathRevisionStale
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Site 1 has not applied the stored plan.'
              runbook: docs/runbooks.md#talkpathrevisionstale
  - name: TalkpathRevisionStale stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_site_revision{site="1"}', values: 7x30 }
      - { series: 'talkpath_plan_revision{copy="database",instance="a"}', values: 7x30 }
      - { series: 'talkpath_plan_revision{copy="database",instance="b"}', values: 7x30 }
    alert_rule_test:
      - { alertname: TalkpathRevisionStale, eval_time: 20m, exp_alerts: [] }
  - name: TalkpathRevisionStale stays quiet when admin is down
    interval: 1m
    input_series:
      - { series: 'talkpath_site_revision{site="1"}', values: 7x30 }
    alert_rule_test:
      - { alertname: TalkpathRevisionStale, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSiteRateLimited fires
    interval: 1m
    input_series:
      - { series: 'talkpath_link_rate_limited_total{site="1"}', values: 0+5x30 }
    alert_rule_test:
      - alertname: TalkpathSiteRateLimited
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Site 1 sends more than its link allows.'
              runbook: docs/runbooks.md#talkpathsiteratelimited
  - name: TalkpathSiteRateLimited stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_link_rate_limited_total{site="1"}', values: 5x30 }
    alert_rule_test:
      - { alertname: TalkpathSiteRateLimited, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSlowSetup fires
    interval: 1m
    input_series:
      - { series: 'talkpath_call_setup_seconds_bucket{site="1",le="0.02"}', values: 0+80x30 }
      - { series: 'talkpath_call_setup_seconds_bucket{site="1",le="0.1"}', values: 0+100x30 }
      - { series: 'talkpath_call_setup_seconds_bucket{site="1",le="+Inf"}', values: 0+100x30 }
    alert_rule_test:
      - alertname: TalkpathSlowSetup
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Answers to site 1 miss their frame.'
              runbook: docs/runbooks.md#talkpathslowsetup
  - name: TalkpathSlowSetup stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_call_setup_seconds_bucket{site="1",le="0.02"}', values: 0+96x30 }
      - { series: 'talkpath_call_setup_seconds_bucket{site="1",le="0.1"}', values: 0+100x30 }
      - { series: 'talkpath_call_setup_seconds_bucket{site="1",le="+Inf"}', values: 0+100x30 }
    alert_rule_test:
      - { alertname: TalkpathSlowSetup, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathLongQueue fires
    interval: 1m
    input_series:
      - { series: 'talkpath_queue_wait_seconds_bucket{le="2"}', values: 0+50x30 }
      - { series: 'talkpath_queue_wait_seconds_bucket{le="10"}', values: 0+100x30 }
      - { series: 'talkpath_queue_wait_seconds_bucket{le="+Inf"}', values: 0+100x30 }
    alert_rule_test:
      - alertname: TalkpathLongQueue
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning' }
            exp_annotations:
              summary: 'Over a tenth of calls wait 5 s for a channel.'
              runbook: docs/runbooks.md#talkpathlongqueue
  - name: TalkpathLongQueue stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_queue_wait_seconds_bucket{le="2"}', values: 0+95x30 }
      - { series: 'talkpath_queue_wait_seconds_bucket{le="10"}', values: 0+100x30 }
      - { series: 'talkpath_queue_wait_seconds_bucket{le="+Inf"}', values: 0+100x30 }
    alert_rule_test:
      - { alertname: TalkpathLongQueue, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathManyRefusals fires
    interval: 1m
    input_series:
      - { series: 'talkpath_grants_total', values: 0+20x30 }
      - { series: 'talkpath_refusals_total{cause="congested"}', values: 0+10x30 }
    alert_rule_test:
      - alertname: TalkpathManyRefusals
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning' }
            exp_annotations:
              summary: 'Over a fifth of requests are refused.'
              runbook: docs/runbooks.md#talkpathmanyrefusals
  - name: TalkpathManyRefusals stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_grants_total', values: 0+0x30 }
      - { series: 'talkpath_refusals_total{cause="congested"}', values: 0+0.5x30 }
    alert_rule_test:
      - { alertname: TalkpathManyRefusals, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathCollisions fires
    interval: 1m
    input_series:
      - { series: 'talkpath_random_access_slots_total{site="1",result="idle"}', values: 0+600x30 }
      - { series: 'talkpath_random_access_slots_total{site="1",result="collision"}', values: 0+150x30 }
    alert_rule_test:
      - alertname: TalkpathCollisions
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Over a tenth of access slots collide at site 1.'
              runbook: docs/runbooks.md#talkpathcollisions
  - name: TalkpathCollisions stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_random_access_slots_total{site="1",result="idle"}', values: 0+600x30 }
      - { series: 'talkpath_random_access_slots_total{site="1",result="collision"}', values: 0+30x30 }
    alert_rule_test:
      - { alertname: TalkpathCollisions, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathBitErrors fires
    interval: 1m
    input_series:
      - { series: 'talkpath_received_bits_total{site="1"}', values: 0+10000x30 }
      - { series: 'talkpath_bit_errors_total{site="1"}', values: 0+400x30 }
    alert_rule_test:
      - alertname: TalkpathBitErrors
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Site 1 receives over 3% of bits wrongly.'
              runbook: docs/runbooks.md#talkpathbiterrors
  - name: TalkpathBitErrors stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_received_bits_total{site="1"}', values: 0+10000x30 }
      - { series: 'talkpath_bit_errors_total{site="1"}', values: 0+100x30 }
    alert_rule_test:
      - { alertname: TalkpathBitErrors, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathLateFrames fires
    interval: 1m
    input_series:
      - { series: 'talkpath_late_frames_total{site="1"}', values: 0+30x30 }
    alert_rule_test:
      - alertname: TalkpathLateFrames
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', site: '1' }
            exp_annotations:
              summary: 'Frames are late at site 1.'
              runbook: docs/runbooks.md#talkpathlateframes
  - name: TalkpathLateFrames stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_late_frames_total{site="1"}', values: 0+1x30 }
    alert_rule_test:
      - { alertname: TalkpathLateFrames, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSpoolBacklog fires
    interval: 1m
    input_series:
      - { series: 'talkpath_spool_records{instance="a"}', values: 0+50x30 }
    alert_rule_test:
      - alertname: TalkpathSpoolBacklog
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', instance: 'a' }
            exp_annotations:
              summary: 'a cannot hand its records to Kafka.'
              runbook: docs/runbooks.md#talkpathspoolbacklog
  - name: TalkpathSpoolBacklog stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_spool_records{instance="a"}', values: 3x30 }
    alert_rule_test:
      - { alertname: TalkpathSpoolBacklog, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathSpoolDropping fires
    interval: 1m
    input_series:
      - { series: 'talkpath_spool_dropped_total{instance="a"}', values: 0x15 4x14 }
    alert_rule_test:
      - alertname: TalkpathSpoolDropping
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'critical', instance: 'a' }
            exp_annotations:
              summary: 'a has lost records.'
              runbook: docs/runbooks.md#talkpathspooldropping
  - name: TalkpathSpoolDropping stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_spool_dropped_total{instance="a"}', values: 0 4x29 }
    alert_rule_test:
      - { alertname: TalkpathSpoolDropping, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathConsumerLag fires
    interval: 1m
    input_series:
      - { series: 'talkpath_consumer_lag_records{topic="calls"}', values: 0+500x30 }
    alert_rule_test:
      - alertname: TalkpathConsumerLag
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', topic: 'calls' }
            exp_annotations:
              summary: 'The readers of calls are behind.'
              runbook: docs/runbooks.md#talkpathconsumerlag
  - name: TalkpathConsumerLag stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_consumer_lag_records{topic="calls",instance="a"}', values: 600x30 }
      - { series: 'talkpath_consumer_lag_records{topic="calls",instance="b"}', values: 600x30 }
    alert_rule_test:
      - { alertname: TalkpathConsumerLag, eval_time: 20m, exp_alerts: [] }

  - name: TalkpathUnreadableEvents fires
    interval: 1m
    input_series:
      - { series: 'talkpath_events_unreadable_total{topic="calls"}', values: 0x15 1x14 }
    alert_rule_test:
      - alertname: TalkpathUnreadableEvents
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: 'warning', topic: 'calls' }
            exp_annotations:
              summary: 'A record in calls was set aside.'
              runbook: docs/runbooks.md#talkpathunreadableevents
  - name: TalkpathUnreadableEvents stays quiet
    interval: 1m
    input_series:
      - { series: 'talkpath_events_unreadable_total{topic="calls"}', values: 0 1x29 }
    alert_rule_test:
      - { alertname: TalkpathUnreadableEvents, eval_time: 20m, exp_alerts: [] }
