# Prometheus rules for hubs that are scraped as the job backlight-hub. Hubs on one database give the same fleet, so
# each rule about the fleet folds them into one alert.
groups:
  - name: backlight
    rules:
      - alert: BacklightDisplayFault
        expr: max by (gateway, display, type) (backlight_display_fault) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.gateway }}/{{ $labels.display }} has the fault {{ $labels.type }}'

      - alert: BacklightFaultsUnnamed
        expr: max(backlight_displays_faulty) > 1000
        labels: {severity: critical}
        annotations:
          summary: '{{ $value }} displays have faults, and only 1000 have alerts of their own'

      - alert: BacklightCriticalEvent
        expr: sum(increase(backlight_events_stored_total{severity="critical"}[10m])) > 0
        labels: {severity: critical}
        annotations:
          summary: A critical fault came or went; see the hub's events

      - alert: BacklightGatewayOffline
        expr: max by (gateway) (backlight_gateway_offline) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.gateway }} is offline, so its faults cannot be seen'

      - alert: BacklightEventsMissing
        expr: max(backlight_events_missing) > max(min_over_time(backlight_events_missing[6h]))
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Events were lost on their way to the hub; see /api/gaps

      # A broker such as RabbitMQ can never show more than the gateways that are online.
      - alert: BacklightFleetIncomplete
        expr: max(backlight_fleet_complete) == 0 unless on () backlight_fleet_complete{coverage="online-only"}
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: The hub sees only part of the fleet; /api/summary has the reason

      - alert: BacklightMessagesSkipped
        expr: sum by (reason) (increase(backlight_messages_skipped_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: The hub skips {{ $labels.reason }} messages; its log names the topics

      - alert: BacklightHubWithoutBroker
        expr: backlight_hub_broker_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} does not hear its broker'

      - alert: BacklightHubWithoutDatabase
        expr: backlight_hub_database_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} cannot use its database'

      - alert: BacklightHubCertificateExpiring
        expr: backlight_hub_certificate_end_timestamp_seconds - time() < 30 * 86400
        labels: {severity: warning}
        annotations:
          summary: The certificate of {{ $labels.instance }} ends within 30 days; renew it

      - alert: BacklightHubDown
        expr: up{job="backlight-hub"} == 0 or absent(backlight_hub_broker_up)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A hub cannot be scraped
