"""Makes sure of a headless Chromium for the page's tests: `python -m tests.browser`.

It takes the first of: a browser on PATH, one that Playwright has already downloaded, the system's
package (with apt, as root), and Playwright's download.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Error, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
PACKAGES = ("chromium", "fonts-noto-core")
MISSING = (
    "The page's tests need Chromium, and none was found or could be installed. Put `chromium` or "
    "`google-chrome` on PATH, or run `python -m playwright install --with-deps chromium`."
)
# Seconds for one step of an installation.
PATIENCE = 900


def on_path():
    """Return a browser on PATH that runs. Ubuntu's `chromium-browser` may only point to a snap."""
    found = filter(None, map(shutil.which, NAMES))
    return next((path for path in found if _succeeds(path, "--version", quiet=True)), None)


def launch(playwright):
    """Start the browser on PATH, or else Playwright's own."""
    path = on_path()
    if path is None and not Path(playwright.chromium.executable_path).exists():
        raise Error(MISSING)
    return playwright.chromium.launch(executable_path=path)


def _is_there():
    if on_path():
        return True
    try:
        with sync_playwright() as playwright:
            launch(playwright).close()
    except Error:
        return False
    return True


def _succeeds(*command, quiet=False):
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    try:
        done = subprocess.run(
            command,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=quiet,
            timeout=PATIENCE,
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0


def _install_with_apt():
    if shutil.which("apt-get") and os.geteuid() == 0:
        print(f"Installing {' and '.join(PACKAGES)} with apt.", file=sys.stderr)
        # One source that cannot be reached fails the update, and the others may still serve.
        _succeeds("apt-get", "update", "-qq")
        options = ("-qq", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=120")
        _succeeds("apt-get", "install", *options, *PACKAGES)


def _download():
    print("Downloading Playwright's Chromium.", file=sys.stderr)
    _succeeds(sys.executable, "-m", "playwright", "install", "chromium")


def main():
    for install in (_install_with_apt, _download):
        if _is_there():
            return
        install()
    if not _is_there():
        sys.exit(MISSING)


if __name__ == "__main__":
    main()
