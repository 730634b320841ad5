"""Running the command in a fork of a process that has already loaded the grammar and the model.

The tests run it hundreds of times, and would otherwise spend minutes on starting it. A fork has its
own streams, folder, environment and exit status, and leaves nothing behind for the next.
"""

import gc
import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache


@cache
def _server():
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-P", __file__, str(theirs.fileno())]
    with theirs:
        return ours, subprocess.Popen(command, pass_fds=[theirs.fileno()], **pipes)


def _write(descriptor, content):
    with suppress(BrokenPipeError), open(descriptor, "wb") as pipe:
        pipe.write(content)


def _read(descriptor):
    with open(descriptor, "rb") as pipe:
        return pipe.read()


def run_forked(arguments, stdin, cwd):
    """Return what `subprocess.run` would."""
    (their_input, our_input), (our_output, their_output), (our_errors, their_errors) = (
        os.pipe() for _ in range(3)
    )
    server, theirs = _server()[0], [their_input, their_output, their_errors]
    request = json.dumps([arguments, os.path.abspath(cwd), dict(os.environ)])
    socket.send_fds(server, [request.encode()], theirs)
    for descriptor in theirs:
        os.close(descriptor)
    with ThreadPoolExecutor(3) as pool:
        pool.submit(_write, our_input, stdin)
        output, errors = pool.map(_read, [our_output, our_errors])
    return subprocess.CompletedProcess(arguments, int(server.recv(16)), output, errors)


def _serve(client):
    import oefst
    from oefst import cli

    list(cli.cli.commands.values())
    oefst.gloss("se cyning com").html()  # which also indexes the lexicon
    oefst.load("sga")
    gc.freeze()
    while (message := socket.recv_fds(client, 2**18, 3))[0]:
        request, streams, _, _ = message
        child = os.fork()
        for number, descriptor in enumerate(streams):
            if not child:
                os.dup2(descriptor, number)
            os.close(descriptor)
        if not child:
            client.close()
            sys.argv[1:], folder, environment = json.loads(request)
            os.chdir(folder)
            os.environ.clear()
            os.environ.update(environment)
            return cli.main()
        client.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
