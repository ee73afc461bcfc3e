#!/bin/bash
# Wireshark reads what `run --pcap` writes, and pairs the calls as `sclsim capture` does.
set -euo pipefail
sh cmake/packages.sh tshark
sclsim=$PWD/build/sclsim
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

shark() {
    tshark -n -o ip.check_checksum:TRUE -o tcp.check_checksum:TRUE -o udp.check_checksum:TRUE \
        -o tcp.reassemble_out_of_order:TRUE -r "$@" 2>tshark.err || fail "$(cat tshark.err)"
}

count() {
    shark "$1" -Y "$2" -T fields -e frame.number | wc -l
}

# The rows of `sclsim capture --csv`, from the calls and responses that tshark decodes.
paired_by_tshark() {
    shark "$1" -Y 'opcua.servicenodeid.numeric in {712, 715}' -T fields -e tcp.stream \
        -e frame.time_relative -e opcua.security.rqid -e opcua.servicenodeid.numeric |
        LC_ALL=C awk '{
            n = split($3, ids, ","); split($4, types, ",")
            for (i = 1; i <= n; i++) {
                key = $1 "," ids[i]
                if (types[i] == 712 && !(key in sent)) { order[++calls] = key; sent[key] = $2 }
                if (types[i] == 715 && !(key in took))
                    took[key] = sprintf("%.6f", ($2 - sent[key]) * 1000)
            }
        } END { for (i = 1; i <= calls; i++) print order[i] "," sent[order[i]] "," took[order[i]] }'
}

calls() {
    "$sclsim" capture "$1" --csv 2>/dev/null | tail -n +2
}

cat >plant.yaml <<'YAML'
duration: 10s
nodes: {saw: {}, panel: {}, robot: {}}
connections:
  estop: {provider: saw, consumer: panel, timeout: 100ms, data: [Boolean, Int32]}
  large: {provider: robot, consumer: panel, timeout: 100ms, non_safety_data: 4000}
  zone: {provider: saw, consumer: robot, timeout: 100ms, mapper: pubsub}
  map: {provider: saw, consumer: robot, timeout: 100ms, mapper: pubsub, non_safety_data: 4000}
load:
  hmi: {kind: read, from: panel, to: saw, rate: 20Hz}
  service: {kind: call, from: panel, to: saw, rate: 1Hz, method: ReadSafetyDiagnostics}
  video: {kind: traffic, from: robot, to: panel, rate: 2Mbps}
  block: {kind: pubsub_method, from: robot, to: panel, rate: 5Hz}
YAML

faulty='_ws.malformed || _ws.expert.severity == error || ip.checksum.status == "Bad"
    || tcp.checksum.status == "Bad" || udp.checksum.status == "Bad"'
for engine in ns3 fast; do
    for loss in 0 0.01; do
        out=$engine-$loss
        "$sclsim" run plant.yaml --engine $engine --set network.loss=$loss --pcap --no-report \
            --jobs 1 --out "$out" >run.log 2>&1 || fail "$(cat run.log)"
        for file in "$out"/pcap/run-1/*.pcap; do
            found=$(count "$file" "$faulty")
            [ "$found" = 0 ] || fail "$file has $found malformed frames or bad checksums"
        done
        found=$(count "$out/pcap/run-1/panel.pcap" 'opcua && tcp.checksum.status == "Good"')
        [ "$found" -gt 500 ] || fail "$out: only $found frames are OPC UA"
        echo "ok  $engine, loss $loss: $found frames of OPC UA, and none is malformed"
    done
    file=$engine-0/pcap/run-1/panel.pcap
    paired_by_tshark "$file" | sort >tshark.csv
    calls "$file" | sort | diff tshark.csv - || fail "$engine: the calls are not tshark's"
    echo "ok  $engine: the same $(wc -l <tshark.csv) calls and round trips as tshark's"
done

calls "$file" >plain.csv
editcap -F pcapng "$file" as.pcapng
editcap -F nsecpcap -C 14 -L -T rawip "$file" raw.pcap
editcap -F nsecpcap -s 96 "$file" short.pcap
mergecap -F pcapng -I none -w twice.pcapng "$file" "$file"
mergecap -F pcapng -w mixed.pcapng "$file" raw.pcap
for variant in as.pcapng raw.pcap short.pcap twice.pcapng mixed.pcapng; do
    calls $variant | diff -q plain.csv - >/dev/null || fail "$variant gives other calls"
    echo "ok  $variant gives the same calls"
done
