#!/bin/sh
# Installs Slurm and MUNGE. Debian enables and starts a service with its package, and the test runs
# daemons of its own, so each service that this brings is turned off again. Others are left alone.
set -eu
PATH=$PATH:/usr/sbin
packages=$(dirname "$0")/../../mk/packages.sh

brought=
for service in slurmd slurmctld munge; do
    "$packages" require "$service" 2>/dev/null || brought="$brought $service"
done
"$packages" install slurmctld slurmd slurm-client munge

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
for service in $brought; do
    $as_root invoke-rc.d "$service" stop || true
    $as_root update-rc.d "$service" disable
done
