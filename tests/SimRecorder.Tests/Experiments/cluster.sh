#!/usr/bin/env bash
# Runs a Slurm cluster of two nodes in the given folder until standard input closes. Start it as root with `unshare -n`,
# so that nothing listens outside its own loopback.
set -euo pipefail
dir=$1
host=$(hostname -s)
mkdir -p "$dir"/{state,n1,n2}
ip link set lo up
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF=$dir/slurm.conf
{
  printf '%s\n' ClusterName=test "SlurmctldHost=$host(127.0.0.1)" SlurmUser=root AuthType=auth/munge "AuthInfo=socket=$dir/munge.sock"
  printf '%s\n' "StateSaveLocation=$dir/state" "SlurmdSpoolDir=$dir/%n" "SlurmctldPidFile=$dir/ctld.pid" "SlurmdPidFile=$dir/%n.pid"
  printf '%s\n' ProctrackType=proctrack/linuxproc TaskPlugin=task/none MpiDefault=none SlurmdParameters=config_overrides
  printf '%s\n' SelectType=select/cons_tres SelectTypeParameters=CR_CPU SchedulerParameters=batch_sched_delay=0,sched_interval=1
  for node in 1 2; do echo "NodeName=n$node NodeHostname=$host NodeAddr=127.0.0.1 Port=1700$node CPUs=1"; done
  echo 'PartitionName=main Nodes=n1,n2 Default=YES State=UP'
} >"$SLURM_CONF"

daemons=()
start() {
  "$@" </dev/null >>"$dir/daemons.log" 2>&1 &
  daemons=($! "${daemons[@]}")
}
await() {
  for _ in {1..300}; do
    if "$@"; then return; fi
    sleep 0.2
  done
  cat "$dir/daemons.log"
  exit 1
}
both_idle() { [[ $(sinfo --noheader --Node --states=idle 2>/dev/null | wc -l) -eq 2 ]]; }
no_jobs() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
trap 'kill "${daemons[@]}"; wait' EXIT

(umask 077 && head -c 1024 /dev/urandom >"$dir/munge.key")
start munged -F -f --key-file="$dir/munge.key" --socket="$dir/munge.sock" --pid-file="$dir/munge.pid" --seed-file="$dir/munge.seed"
await test -S "$dir/munge.sock"
start slurmctld -D
start slurmd -D -N n1
start slurmd -D -N n2
await both_idle
echo ready

cat >/dev/null
scancel --partition=main
await no_jobs
