import subprocess
import sys

from tempomatch.relay.pipe import GREETING

NOISY_WORKER = """
import os, subprocess, sys
from tempomatch.relay.pipe import Pipe

pipe = Pipe(on_close=lambda: None)
print("from Python")
os.write(1, b"from a library\\n")
child = "import sys; print('from a child, which read', repr(sys.stdin.read()))"
subprocess.run([sys.executable, "-c", child], close_fds=False)
if not os.fork():
    os.write(pipe._output.fileno(), b"from a fork\\n")
    os._exit(0)
os.wait()
pipe.greet()
pipe.send("rows", pipe.next_call())
"""


def test_neither_stray_output_nor_child_processes_reach_the_pipes():
    sent = b'stop null\ncall ["version", null]\n'
    worker = subprocess.run([sys.executable, "-c", NOISY_WORKER], input=sent, capture_output=True)
    assert worker.stdout == GREETING + b'rows ["version",null]\n'
    for noise in (b"from Python", b"from a library", b"from a child, which read ''"):
        assert noise in worker.stderr
