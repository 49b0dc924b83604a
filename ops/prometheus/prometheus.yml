global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The alerts and dashboards expect this job name. List every instance.
  - job_name: ridgelet
    static_configs:
      - targets: ["ridgelet:8080"]
