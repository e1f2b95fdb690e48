"""A bad network between two interfaces, `slow0` and `slow1`, for kernels that lack `netem`.

Usage: slow_link.py DELAY LOSS. It holds each packet for DELAY seconds, and drops the share LOSS.
"""

import contextlib
import fcntl
import os
import random
import select
import struct
import sys
import time
from collections import deque

TUNSETIFF = 0x400454CA
IFF_TUN_NO_PI = 0x1001

delay, loss = map(float, sys.argv[1:])
ends = [os.open("/dev/net/tun", os.O_RDWR) for _ in range(2)]
for index, end in enumerate(ends):
    fcntl.ioctl(end, TUNSETIFF, struct.pack("16sH22x", b"slow%d" % index, IFF_TUN_NO_PI))
print(flush=True)

chance, under_way = random.Random(1), deque()
while True:
    wait = max(under_way[0][0] - time.monotonic(), 0) if under_way else None
    for end in select.select(ends, [], [], wait)[0]:
        packet = os.read(end, 1 << 16)
        if chance.random() >= loss:
            under_way.append((time.monotonic() + delay, ends[end == ends[0]], packet))
    while under_way and under_way[0][0] <= time.monotonic():
        # An interface that is down takes nothing.
        with contextlib.suppress(OSError):
            os.write(*under_way.popleft()[1:])
