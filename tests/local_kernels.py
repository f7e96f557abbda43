"""Keep the kernels that tests start off TCP ports, for which parallel tests would race."""

import os
import tempfile

from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

_SOCKETS = tempfile.TemporaryDirectory(prefix="kernels-")


def _manager(client):
    client.km = AsyncKernelManager(transport="ipc", ip=os.path.join(_SOCKETS.name, "k"))
    return client.km


def install():
    if os.name == "posix":
        NotebookClient.create_kernel_manager = _manager
