{{/*
One `talkpath run` as a StatefulSet, so that each replica keeps its name and its spool.
Takes root, name, component, replicas, resources, placement, storageClassName and, for a gateway, site.
*/}}
{{- define "talkpath.statefulSet" -}}
{{- $values := .root.Values -}}
{{- $component := get (include "talkpath.components" . | fromYaml) .component -}}
{{- $spools := has "kafka" $component.servers -}}
apiVersion: apps/v1
kind: StatefulSet
{{ include "talkpath.metadata" . }}
spec:
  serviceName: {{ .root.Release.Name }}-pods
  replicas: {{ .replicas }}
  podManagementPolicy: Parallel
  updateStrategy: { type: {{ $values.updateStrategy }} }
  selector:
    matchLabels: {{- include "talkpath.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "talkpath.selector" . | nindent 8 }}
    spec:
      {{- include "talkpath.podBasics" . | nindent 6 }}
      {{- .placement | nindent 6 }}
      containers:
        - {{- include "talkpath.containerBasics" . | nindent 10 }}
          args: [run, {{ .component }}]
          env:
            {{- include "talkpath.serviceSettings" . | nindent 12 }}
            {{- include "talkpath.serverSettings" . | nindent 12 }}
          ports:
            - { name: ops, containerPort: {{ include "talkpath.port.ops" . }} }
            {{- if $component.grpc }}
            - { name: grpc, containerPort: {{ include "talkpath.port.grpc" . }} }
            {{- end }}
            {{- if $component.media }}
            - { name: media, containerPort: {{ include "talkpath.port.media" . }}, protocol: UDP }
            {{- end }}
            {{- if and (eq .component "dispatch") $values.pbx.address }}
            {{- range prepend (untilStep 10000 (add 10000 (mul 2 $values.pbx.lines) | int) 2) 5060 }}
            - { name: pbx-{{ . }}, containerPort: {{ . }}, hostPort: {{ . }}, protocol: UDP }
            {{- end }}
            {{- end }}
          startupProbe: { httpGet: { path: /healthz, port: ops }, periodSeconds: 2, failureThreshold: 90 }
          # Never /readyz: a restart cures no outage of something else, and it ends a gateway's calls.
          livenessProbe: { httpGet: { path: /healthz, port: ops }, timeoutSeconds: 5, failureThreshold: 3 }
          readinessProbe: { httpGet: { path: /readyz, port: ops }, timeoutSeconds: 3, periodSeconds: 5 }
          resources: {{ toJson .resources }}
          volumeMounts:
            {{- if $spools }}
            - { name: data, mountPath: /var/lib/talkpath }
            {{- end }}
            {{- include "talkpath.fileMounts" . | trim | nindent 12 }}
      volumes:
        {{- include "talkpath.fileVolumes" . | trim | nindent 8 }}
  {{- if $spools }}
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .storageClassName | default $values.storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources: { requests: { storage: {{ $values.storage.size }} } }
  {{- end }}
{{- end }}

{{- define "talkpath.serviceSettings" -}}
{{- $component := get (include "talkpath.components" . | fromYaml) .component -}}
{{- $lists := dict "call-control" "TALKPATH_CALL_CONTROL" "mobility" "TALKPATH_MOBILITY" "media-relay" "TALKPATH_RELAYS" "dispatch" "TALKPATH_DISPATCH" -}}
- { name: TALKPATH_INSTANCE, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
- { name: TALKPATH_OPS_LISTEN, value: "0.0.0.0:{{ include "talkpath.port.ops" . }}" }
{{- if $component.grpc }}
- { name: TALKPATH_LISTEN, value: "0.0.0.0:{{ include "talkpath.port.grpc" . }}" }
{{- end }}
{{- if $component.media }}
- { name: TALKPATH_UDP_LISTEN, value: "0.0.0.0:{{ include "talkpath.port.media" . }}" }
{{- end }}
{{- if eq .component "admin" }}
- { name: TALKPATH_HTTP_PORT, value: "8700" }
- { name: TALKPATH_RETENTION_CALL_DAYS, value: {{ quote .root.Values.retention.callDays }} }
- { name: TALKPATH_RETENTION_AIR_DAYS, value: {{ quote .root.Values.retention.airDays }} }
- { name: TALKPATH_RETENTION_AUDIT_DAYS, value: {{ quote .root.Values.retention.auditDays }} }
- { name: TALKPATH_RETENTION_RECORDING_DAYS, value: {{ quote .root.Values.retention.recordingDays }} }
{{- with .root.Values.publicUrl }}
- { name: TALKPATH_PUBLIC_URL, value: {{ quote . }} }
- { name: TALKPATH_HTTP_HOST, value: "0.0.0.0" }
- { name: TALKPATH_BEHIND_PROXY, value: "true" }
{{- end }}
{{- end }}
{{- if and (eq .component "dispatch") .root.Values.pbx.address }}
{{- include "talkpath.pbxSettings" .root.Values.pbx }}
{{- end }}
{{- with (.site).vocoders | default (get .root.Values.vocoders .component) }}
- { name: TALKPATH_VOCODERS, value: {{ join "," . | quote }} }
{{- end }}
{{- $others := include "talkpath.otherZones" .root }}
{{- range $component.calls }}
{{- $addresses := include "talkpath.addresses" (dict "root" $.root "component" .) }}
{{- if and $others (eq $.component "admin") (eq . "call-control") }}{{ $addresses = print $addresses "," $others }}{{ end }}
- { name: {{ get $lists . }}, value: {{ quote $addresses }} }
{{- end }}
{{- if or (has "redis" $component.servers) (eq .component "dispatch") }}
- { name: TALKPATH_ZONE, value: {{ int .root.Values.zone | quote }} }
{{- end }}
{{- if and $others (has .component (list "call-control" "dispatch")) }}
- { name: TALKPATH_PEERS, value: {{ quote $others }} }
{{- end }}
{{- with .site }}
- { name: TALKPATH_SITE, value: {{ int .code | quote }} }
{{- with .mode }}
- { name: TALKPATH_SITE_MODE, value: {{ quote . }} }
{{- end }}
{{- if .radioConfigMap }}
- { name: TALKPATH_RADIO_FILE, value: /etc/talkpath/radio/radio.yaml }
{{- end }}
{{- with .air }}
- { name: TALKPATH_AIR, value: {{ quote . }} }
{{- end }}
{{- end }}
- { name: TALKPATH_TLS_CA_FILE, value: /etc/talkpath/ca/ca.crt }
- { name: TALKPATH_TLS_CRL_FILE, value: /etc/talkpath/ca/ca.crl }
- { name: TALKPATH_TLS_CERT_FILE, value: /etc/talkpath/tls/tls.crt }
- { name: TALKPATH_TLS_KEY_FILE, value: /etc/talkpath/tls/tls.key }
{{- with .root.Values.otlpEndpoint }}
- { name: TALKPATH_OTLP_ENDPOINT, value: {{ quote . }} }
{{- end }}
{{- end }}

{{- define "talkpath.pbxSettings" }}
- { name: TALKPATH_PBX_ADDRESS, value: {{ quote .address }} }
- { name: TALKPATH_PBX_LISTEN, value: "0.0.0.0:5060" }
- { name: TALKPATH_PBX_ADVERTISE, valueFrom: { fieldRef: { fieldPath: status.hostIP } } }
- { name: TALKPATH_PBX_LINES, value: {{ int .lines | quote }} }
- { name: TALKPATH_PBX_RTP_PORTS, value: "10000-{{ add 9999 (mul 2 .lines) }}" }
{{- with .domain }}
- { name: TALKPATH_PBX_DOMAIN, value: {{ quote . }} }
{{- end }}
{{- with .secret }}
- { name: TALKPATH_PBX_USERNAME, valueFrom: { secretKeyRef: { name: {{ quote . }}, key: username } } }
- { name: TALKPATH_PBX_PASSWORD_FILE, value: /etc/talkpath/pbx/password }
{{- end }}
{{- if .register }}
- { name: TALKPATH_PBX_REGISTER, value: "true" }
{{- end }}
{{- end }}
