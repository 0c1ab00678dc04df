{{/* What the services' pods and the job's have in common. Each takes root, component and, for a gateway, site. */}}

{{- define "talkpath.podBasics" -}}
automountServiceAccountToken: false
# Kubernetes would otherwise add variables named after each Service, which may begin with TALKPATH_.
enableServiceLinks: false
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
securityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
  {{- with (.site).deviceGroups }}
  supplementalGroups: {{ toJson . }}
  {{- end }}
{{- end }}

{{- define "talkpath.containerBasics" -}}
name: {{ .component }}
image: {{ printf "%s:%s" .root.Values.image.repository (.root.Values.image.tag | default .root.Chart.AppVersion) | quote }}
imagePullPolicy: {{ .root.Values.image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end }}

{{- define "talkpath.serverSettings" -}}
{{- $values := .root.Values -}}
{{- $servers := (get (include "talkpath.components" . | fromYaml) .component).servers -}}
- { name: TALKPATH_LOG_LEVEL, value: {{ $values.logLevel }} }
{{- if has "postgres" $servers }}
- { name: TALKPATH_DATABASE_URL_FILE, value: /etc/talkpath/postgres/url }
{{- end }}
{{- if has "redis" $servers }}
- { name: TALKPATH_REDIS_URL_FILE, value: /etc/talkpath/redis/url }
{{- if $values.redis.caConfigMap }}
- { name: TALKPATH_REDIS_CA_FILE, value: /etc/talkpath/redis-ca/ca.crt }
{{- end }}
{{- end }}
{{- if has "kafka" $servers }}
- { name: TALKPATH_KAFKA_BROKERS, value: {{ join "," $values.kafka.brokers | quote }} }
- { name: TALKPATH_KAFKA_PREFIX, value: {{ quote $values.kafka.prefix }} }
{{- if $values.kafka.tls }}
- { name: TALKPATH_KAFKA_TLS, value: "true" }
{{- end }}
{{- if $values.kafka.caConfigMap }}
- { name: TALKPATH_KAFKA_CA_FILE, value: /etc/talkpath/kafka-ca/ca.crt }
{{- end }}
{{- with (.site).kafkaSecret | default $values.kafka.secret }}
- { name: TALKPATH_KAFKA_MECHANISM, value: {{ $values.kafka.mechanism }} }
- name: TALKPATH_KAFKA_USERNAME
  valueFrom: { secretKeyRef: { name: {{ quote . }}, key: username } }
- { name: TALKPATH_KAFKA_PASSWORD_FILE, value: /etc/talkpath/kafka/password }
{{- end }}
{{- end }}
{{- end }}

{{/* The volumes that go under /etc/talkpath, by name. Mode 288 is 0440. */}}
{{- define "talkpath.files" -}}
{{- $values := .root.Values -}}
{{- $release := .root.Release.Name -}}
{{- $component := get (include "talkpath.components" . | fromYaml) .component -}}
{{- if $component.job }}
plan: { configMap: { name: {{ $release }}-plan } }
{{- else }}
ca: { configMap: { name: {{ $values.tls.caConfigMap | default (print $release "-ca") | quote }} } }
tls: { secret: { secretName: {{ $values.tls.secretPrefix | default $release }}-{{ .name }}, defaultMode: 288 } }
{{- end }}
{{- with (.site).radioConfigMap }}
radio: { configMap: { name: {{ quote . }} } }
{{- end }}
{{- if and (eq .component "dispatch") $values.pbx.address $values.pbx.secret }}
pbx: { secret: { secretName: {{ quote $values.pbx.secret }}, defaultMode: 288 } }
{{- end }}
{{- /* Kafka is a gateway's only server. */}}
{{- range $server := $component.servers }}
{{- with ($.site).kafkaSecret | default (get $values $server).secret }}
{{ $server }}: { secret: { secretName: {{ quote . }}, defaultMode: 288 } }
{{- end }}
{{- with (get $values $server).caConfigMap }}
{{ $server }}-ca: { configMap: { name: {{ quote . }} } }
{{- end }}
{{- end }}
{{- end }}

{{/* Whole volumes, since a subPath would never see a new revocation list. */}}
{{- define "talkpath.fileMounts" -}}
{{- range $name, $_ := include "talkpath.files" . | fromYaml }}
- { name: {{ $name }}, mountPath: /etc/talkpath/{{ $name }}, readOnly: true }
{{- end }}
{{- end }}

{{- define "talkpath.fileVolumes" -}}
{{- range $name, $source := include "talkpath.files" . | fromYaml }}
- {{ set $source "name" $name | toJson }}
{{- end }}
{{- end }}
