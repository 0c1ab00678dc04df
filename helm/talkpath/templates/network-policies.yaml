{{- define "talkpath.peer" -}}
[{ podSelector: { matchLabels: {{ include "talkpath.selector" . | fromYaml | toJson }} } }]
{{- end }}

{{- define "talkpath.portsOf" -}}
[{{ range $index, $address := . }}{{ if $index }}, {{ end }}{ port: {{ splitList ":" $address | last }} }{{ end }}]
{{- end }}

{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $components := include "talkpath.components" . | fromYaml }}
{{- $grpc := printf "[{ port: %s }]" (include "talkpath.port.grpc" .) }}
{{- $media := printf "[{ port: %s, protocol: UDP }]" (include "talkpath.port.media" .) }}
{{- $air := list }}
{{- range .Values.sites }}{{ with .air }}{{ $air = append $air . }}{{ end }}{{ end }}
{{- $vocoders := deepCopy .Values.vocoders }}
{{- range .Values.sites }}
{{- $_ := set $vocoders "site-gateway" (concat (get $vocoders "site-gateway" | default list) (.vocoders | default list)) }}
{{- end }}
{{- if and .Values.pbx.address (not $policy.pbx) }}{{ fail "With pbx.address, networkPolicy.pbx must say where the PBX is" }}{{ end }}
{{- range $name, $component := $components }}
{{- $equipment := get (dict "site-gateway" $policy.radios "dispatch" $policy.pbx) $name }}
{{- $this := dict "root" $ "name" $name "component" $name }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "talkpath.metadata" $this }}
spec:
  podSelector:
    matchLabels: {{- include "talkpath.selector" $this | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- $scraped := and $policy.scrapers (not $component.job) }}
  {{- $page := and $policy.clients $.Values.publicUrl (eq $name "admin") }}
  {{- if or $scraped $page $equipment $component.grpc }}
  ingress:
    {{- with $equipment }}
    - from: {{ toJson . }}
    {{- end }}
    {{- if $page }}
    - { from: {{ toJson $policy.clients }}, ports: [{ port: 8700 }] }
    {{- end }}
    {{- if and $policy.clients (eq $name "dispatch") }}
    - { from: {{ toJson $policy.clients }}, ports: {{ $grpc }} }
    {{- end }}
    {{- if $scraped }}
    - { from: {{ toJson $policy.scrapers }}, ports: [{ port: {{ include "talkpath.port.ops" $ }} }] }
    {{- end }}
    {{- range $caller, $other := $components }}
    {{- if has $name $other.calls }}
    - { from: {{ include "talkpath.peer" (dict "root" $ "component" $caller) }}, ports: {{ $grpc }} }
    {{- end }}
    {{- if and $component.media $other.voice }}
    - { from: {{ include "talkpath.peer" (dict "root" $ "component" $caller) }}, ports: {{ $media }} }
    {{- end }}
    {{- end }}
    {{- range $zone := $.Values.otherZones }}
    {{- range $caller, $other := $components }}
    {{- if and $other.callsZones (eq $name "call-control") }}
    - { from: {{ include "talkpath.peer" (dict "root" $ "release" $zone.release "component" $caller) }}, ports: {{ $grpc }} }
    {{- end }}
    {{- if and $component.media $other.voice }}
    - { from: {{ include "talkpath.peer" (dict "root" $ "release" $zone.release "component" $caller) }}, ports: {{ $media }} }
    {{- end }}
    {{- end }}
    {{- end }}
  {{- end }}
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53 }]
    {{- with $equipment }}
    - to: {{ toJson . }}
    {{- end }}
    {{- range $component.calls }}
    - { to: {{ include "talkpath.peer" (dict "root" $ "component" .) }}, ports: {{ $grpc }} }
    {{- end }}
    {{- range $.Values.otherZones }}
    {{- if $component.callsZones }}
    - { to: {{ include "talkpath.peer" (dict "root" $ "release" .release "component" "call-control") }}, ports: {{ $grpc }} }
    {{- end }}
    {{- if $component.voice }}
    - { to: {{ include "talkpath.peer" (dict "root" $ "release" .release "component" "media-relay") }}, ports: {{ $media }} }
    {{- end }}
    {{- end }}
    {{- if $component.voice }}
    - { to: {{ include "talkpath.peer" (dict "root" $ "component" "media-relay") }}, ports: {{ $media }} }
    {{- end }}
    {{- range get $vocoders $name | default list }}
    - ports: [{ port: {{ splitList ":" . | last }}, protocol: UDP }]
    {{- end }}
    {{- if eq $name "site-gateway" }}
    {{- with $air }}
    - ports: {{ include "talkpath.portsOf" (uniq .) }}
    {{- end }}
    {{- end }}
    {{- if and (has "kafka" $component.servers) (not $policy.egress.kafka) }}
    - ports: {{ include "talkpath.portsOf" $.Values.kafka.brokers }}
    {{- end }}
    {{- $servers := $component.servers }}
    {{- if and $.Values.otlpEndpoint (not $component.job) }}{{ $servers = append $servers "otlp" }}{{ end }}
    {{- range $server := $servers }}
    {{- range get $policy.egress $server }}
    - {{ toJson . }}
    {{- end }}
    {{- end }}
{{- end }}
{{- end }}
