apiVersion: 1
providers:
  - name: Ridgelet
    folder: Ridgelet
    type: file
    options:
      path: /etc/grafana/dashboards
