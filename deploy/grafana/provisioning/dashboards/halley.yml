apiVersion: 1

providers:
  - name: Halley
    type: file
    options:
      path: /etc/grafana/dashboards
