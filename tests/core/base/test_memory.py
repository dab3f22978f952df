"""The memory guard sees the limits of batch jobs and containers, on stand-ins for /proc and /sys."""

import pytest

from lvtest._core.base.memory import available

MB = 10**6
V1, V2 = "sys/fs/cgroup/memory", "sys/fs/cgroup"
SYSTEMS = {
    "no control groups": ({}, 1024 * 900_000),
    "a job's limit, above its step": (
        {
            "proc/self/cgroup": "0::/slurm/job/step",
            f"{V2}/slurm/job/memory.max": 200 * MB,
            f"{V2}/slurm/job/memory.current": 150 * MB,
            f"{V2}/slurm/job/step/memory.max": "max",
            f"{V2}/slurm/other/memory.max": MB,
        },
        50 * MB,
    ),
    "cached files are given back": (
        {
            "proc/self/cgroup": "0::/",
            f"{V2}/memory.max": 200 * MB,
            f"{V2}/memory.current": 190 * MB,
            f"{V2}/memory.stat": f"anon {60 * MB}\nactive_file {30 * MB}\ninactive_file {100 * MB}",
        },
        140 * MB,
    ),
    "version 1": (
        {
            "proc/self/cgroup": "5:cpu:/elsewhere\n4:blkio,memory:/job:1\n0::/",
            f"{V1}/memory.limit_in_bytes": 2**63 - 4096,
            f"{V1}/job:1/memory.limit_in_bytes": 200 * MB,
            f"{V1}/job:1/memory.usage_in_bytes": 80 * MB,
            f"{V1}/job:1/memory.stat": f"inactive_file 1\ntotal_inactive_file {10 * MB}",
        },
        130 * MB,
    ),
    "a container's own group is the top": (
        {
            "proc/self/cgroup": "4:memory:/docker/abc/inner",
            f"{V1}/memory.limit_in_bytes": 200 * MB,
            f"{V1}/inner/memory.limit_in_bytes": 100 * MB,
        },
        100 * MB,
    ),
    "over the limit": ({f"{V2}/memory.max": MB, f"{V2}/memory.current": 2 * MB}, 0),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_free_memory_is_the_least_that_any_limit_leaves(name, tmp_path):
    files, room = SYSTEMS[name]
    for path, text in ({"proc/meminfo": "MemTotal: 999999 kB\nMemAvailable:  900000 kB"} | files).items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(f"{text}\n")
    assert available(str(tmp_path)) == room
