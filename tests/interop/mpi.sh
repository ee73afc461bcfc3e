#!/bin/bash
# --shard auto under the mpirun of Open MPI and of MPICH, with one --out for all ranks.
# shellcheck source=tests/interop/launchers.bash
source "$(dirname "$0")/launchers.bash" mpi "$@"

launch openmpi 3 timeout 120 mpirun.openmpi --allow-run-as-root --oversubscribe -n 3
launch mpich 5 timeout 120 mpirun.mpich -n 5
