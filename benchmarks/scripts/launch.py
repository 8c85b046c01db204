"""Runs a command, and prints its seconds and peak megabytes after its output.

A child's peak counts the memory of the process that starts it, so this small one stands in between.
"""

import resource
import subprocess
import sys
import time

start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdin=subprocess.DEVNULL)
seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(f"\n{seconds} {peak * (1 if sys.platform == 'darwin' else 1024) / 10**6}", end="")
sys.exit(status)
