# For `promtool test rules`.
rule_files: [../../../../../config/monitoring/alerts.yml]
tests:
  - name: a healthy fleet, an old gap and a broker that hides offline gateways raise nothing
    interval: 1m
    input_series:
      - {series: 'up{job="backlight-hub"}', values: 1x30}
      - {series: backlight_hub_broker_up, values: 1x30}
      - {series: backlight_hub_database_up, values: 1x30}
      - {series: 'backlight_fleet_complete{coverage="online-only"}', values: 0x30}
      - {series: backlight_displays_faulty, values: 0x30}
      - {series: backlight_events_missing, values: 7x30}
      - {series: 'backlight_events_stored_total{severity="critical"}', values: 3x10 0x20}
      - {series: 'backlight_events_stored_total{severity="minor"}', values: 0+1x30}
      - {series: 'backlight_messages_skipped_total{reason="malformed"}', values: 2x30}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 20m, exp_samples: []}

  - name: what two hubs say of the fleet makes one alert, once it has lasted
    interval: 1m
    input_series:
      - {series: 'backlight_display_fault{instance="a",gateway="gw1",display="lobby",type="overcurrent"}', values: 1x9}
      - {series: 'backlight_display_fault{instance="b",gateway="gw1",display="lobby",type="overcurrent"}', values: 1x9}
      - {series: 'backlight_gateway_offline{instance="a",gateway="gw2"}', values: 1x9}
      - {series: 'backlight_gateway_offline{instance="b",gateway="gw2"}', values: 1x9}
      - {series: backlight_displays_faulty, values: 1000 1200x8}
    alert_rule_test:
      - {alertname: BacklightDisplayFault, eval_time: 0m}
      - alertname: BacklightDisplayFault
        eval_time: 2m
        exp_alerts:
          - exp_labels: {gateway: gw1, display: lobby, type: overcurrent, severity: warning}
            exp_annotations: {summary: gw1/lobby has the fault overcurrent}
      - {alertname: BacklightGatewayOffline, eval_time: 4m}
      - alertname: BacklightGatewayOffline
        eval_time: 6m
        exp_alerts:
          - exp_labels: {gateway: gw2, severity: warning}
            exp_annotations: {summary: 'gw2 is offline, so its faults cannot be seen'}
      - {alertname: BacklightFaultsUnnamed, eval_time: 0m}
      - alertname: BacklightFaultsUnnamed
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: '1200 displays have faults, and only 1000 have alerts of their own'}

  - name: losses
    interval: 1m
    input_series:
      - {series: backlight_events_missing, values: 7 7 9x20}
      - {series: 'backlight_events_stored_total{severity="critical"}', values: 0 0 1x20}
      - {series: 'backlight_messages_skipped_total{reason="oversized"}', values: 0 0 1x20}
      - {series: 'backlight_fleet_complete{coverage="reading"}', values: 0x4 stale}
      - {series: 'backlight_fleet_complete{coverage="list-cut"}', values: _x5 0x20}
    alert_rule_test:
      - alertname: BacklightEventsMissing
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Events were lost on their way to the hub; see /api/gaps}
      - alertname: BacklightCriticalEvent
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: A critical fault came or went; see the hub's events}
      - alertname: BacklightMessagesSkipped
        eval_time: 3m
        exp_alerts:
          - exp_labels: {reason: oversized, severity: warning}
            exp_annotations: {summary: The hub skips oversized messages; its log names the topics}
      - alertname: BacklightFleetIncomplete
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: The hub sees only part of the fleet; /api/summary has the reason}

  - name: a hub in trouble
    interval: 1m
    input_series:
      - {series: 'backlight_hub_broker_up{instance="a"}', values: 0x9}
      - {series: 'backlight_hub_database_up{instance="a"}', values: 0x9}
      - {series: 'up{job="backlight-hub",instance="b"}', values: 0x9}
      - {series: 'backlight_hub_certificate_end_timestamp_seconds{instance="a"}', values: 2592120x9}
    alert_rule_test:
      - {alertname: BacklightHubCertificateExpiring, eval_time: 1m}
      - alertname: BacklightHubCertificateExpiring
        eval_time: 3m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations: {summary: The certificate of a ends within 30 days; renew it}
      - alertname: BacklightHubWithoutBroker
        eval_time: 3m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: a does not hear its broker}
      - alertname: BacklightHubWithoutDatabase
        eval_time: 3m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: a cannot use its database}
      - alertname: BacklightHubDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: backlight-hub, instance: b, severity: critical}
            exp_annotations: {summary: A hub cannot be scraped}

  - name: no hub at all
    interval: 1m
    alert_rule_test:
      - alertname: BacklightHubDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: A hub cannot be scraped}
