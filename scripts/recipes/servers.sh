# shellcheck shell=bash
# The servers of scripts/exercise-recipes, which sets `work` and defines `abandon`. Each keeps its
# keys, configuration and state under $work, and listens on the loopback address alone.
# shellcheck disable=SC2154

servers=()

# require PACKAGE COMMAND...: installing a server would start it for the whole machine.
require() {
    local command
    for command in "${@:2}"; do
        command -v "$command" >/dev/null ||
            abandon "$command is absent: install $1, and mind that Debian starts its services"
    done
}

# await WHAT COMMAND...: polls for two minutes at most, and while every server lives.
await() {
    local deadline=$((SECONDS + 120)) server
    until "${@:2}"; do
        for server in "${servers[@]}"; do
            kill -0 "$server" 2>/dev/null || abandon "a server ended before $1"
        done
        [ $SECONDS -lt $deadline ] || abandon "gave up waiting for $1"
        sleep 0.2
    done
}

# serve NAME COMMAND...: the command must stay in the foreground.
serve() {
    "${@:2}" </dev/null >"$work/$1.log" 2>&1 &
    servers=($! "${servers[@]}")
}

queue_is_empty() {
    local jobs
    jobs=$(squeue --noheader) && [ -z "$jobs" ]
}

# scancel returns at once, and a job must end before its cluster and its folder go.
cancel_jobs() {
    local deadline=$((SECONDS + 60))
    scancel --me || return 0
    until queue_is_empty || [ $SECONDS -ge $deadline ]; do sleep 0.2; done
}

stop_servers() {
    local server
    [ -z "${cluster_is_up:-}" ] || cancel_jobs
    for server in "${servers[@]}"; do
        kill "$server" 2>/dev/null || true
        wait "$server" || true
    done
    servers=() cluster_is_up=
}

listeners() {
    ss --no-header --listening --tcp --numeric "sport = :$1" | awk '{ print $4 }'
}

is_listening() {
    [ -n "$(listeners "$1")" ]
}

# free_port FIRST
free_port() {
    local port=$1
    while is_listening "$port"; do port=$((port + 1)); done
    echo "$port"
}

await_loopback() {
    await "port $1 was open" is_listening "$1"
    ! listeners "$1" | grep -v '^127\.' || abandon "port $1 is open beyond the loopback address"
}

# start_sshd HOST...: `ssh HOST` then runs commands in $work/HOST, by the key that it presents.
start_sshd() {
    require openssh-server sshd
    local folder=$work/sshd port host launcher=()
    port=$(free_port 22022)
    mkdir -m 700 "$folder"
    ssh-keygen -q -t ed25519 -N '' -f "$folder/host"
    echo "[127.0.0.1]:$port $(cat "$folder/host.pub")" >"$folder/known_hosts"
    for host in "$@"; do
        ssh-keygen -q -t ed25519 -N '' -f "$folder/$host"
        echo "restrict,command=\"cd $work/$host && PATH=$work/bin:\$PATH &&" \
            "eval \\\"\$SSH_ORIGINAL_COMMAND\\\"\" $(cat "$folder/$host.pub")"
    done >"$folder/authorized_keys"
    # StrictModes would refuse any file under /tmp.
    cat >"$folder/sshd_config" <<END
ListenAddress 127.0.0.1:$port
HostKey $folder/host
AuthorizedKeysFile $folder/authorized_keys
AuthenticationMethods publickey
StrictModes no
PidFile none
SetEnv HOME=$HOME
END
    cat >"$folder/ssh_config" <<END
HostName 127.0.0.1
Port $port
IdentityFile $folder/%n
IdentitiesOnly yes
IdentityAgent none
UserKnownHostsFile $folder/known_hosts
GlobalKnownHostsFile none
BatchMode yes
END
    printf '#!/bin/sh\nexec %s -F %s "$@"\n' "$(command -v ssh)" "$folder/ssh_config" >"$folder/ssh"
    install "$folder/ssh" "$work/bin/ssh"
    # Run by root, sshd needs /run/sshd, which its service makes. This one gets a /run of its own.
    # shellcheck disable=SC2016
    [ "$(id -u)" != 0 ] || [ -d /run/sshd ] ||
        launcher=(unshare --mount sh -c 'mount -n -t tmpfs tmpfs /run && mkdir /run/sshd && exec "$@"' sh)
    serve sshd "${launcher[@]}" "$(command -v sshd)" -D -e -f "$folder/sshd_config"
    await_loopback "$port"
}

node_is_idle() {
    [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ]
}

start_slurm() {
    require slurm-wlm munged mungekey slurmctld slurmd sbatch
    local folder=$work/cluster host controller_port node_port
    host=$(hostname -s)
    # Slurm binds to every address or to that of the host's name, and offers no third choice.
    getent ahostsv4 "$(hostname)" | awk '!/^127\./ { other = 1 } END { exit other || !NR }' ||
        abandon "Slurm would listen beyond the loopback address, as $(hostname) is not on it"
    controller_port=$(free_port 26817)
    node_port=$(free_port $((controller_port + 1)))
    mkdir "$folder" "$folder/state" "$folder/spool"
    mungekey --create --keyfile "$folder/key"
    serve munged munged --foreground --key-file "$folder/key" --socket "$folder/socket" \
        --pid-file "$folder/munged.pid" --seed-file "$folder/seed"
    await "munged had a socket" test -S "$folder/socket"
    # No plugin here uses control groups, but that of version 2 would ask systemd for one.
    echo CgroupPlugin=cgroup/v1 >"$folder/cgroup.conf"
    export SLURM_CONF=$folder/slurm.conf
    cat >"$SLURM_CONF" <<END
ClusterName=recipes
SlurmctldHost=$host
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$folder/socket
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
MailProg=/bin/true
SchedulerParameters=batch_sched_delay=0,sched_interval=1
$(slurmd -C | sed -n 1p)
PartitionName=all Nodes=ALL Default=YES
END
    serve slurmctld slurmctld -D
    await_loopback "$controller_port"
    serve slurmd slurmd -D
    await_loopback "$node_port"
    await "the node was idle" node_is_idle
    cluster_is_up=1
}
