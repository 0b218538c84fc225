"""Installs a folder's npm packages, with the npm on PATH or else with one that nodeenv fetches."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

OPTIONS = ("--no-package-lock", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline")
# In seconds.
PATIENCE = 600


def install(folder):
    node = Path(sys.prefix, "node")
    path = os.pathsep.join([os.environ["PATH"], str(node / "bin")])
    if not shutil.which("npm", path=path):
        fetch = [sys.executable, "-m", "nodeenv", "--node=lts", "--force", node]
        subprocess.run(fetch, check=True, timeout=PATIENCE)
    command, environment = ["npm", "install", *OPTIONS], {**os.environ, "PATH": path}
    subprocess.run(command, cwd=folder, env=environment, check=True, timeout=PATIENCE)
