"""Downloads server archives from Maven, verifies their hashes, and unpacks them atomically."""

import hashlib
import shutil
import sys
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from anylipi.errors import AnylipiError
from anylipi.terminal import progress

DOWNLOAD_TIMEOUT = 60


@dataclass(frozen=True)
class Archive:
    """A file in the Maven repository, with its expected SHA-256."""

    group: str
    artifact: str
    version: str
    sha256: str
    packaging: str = "zip"

    @property
    def name(self) -> str:
        return f"{self.artifact}-{self.version}"

    def fetch(self) -> Path:
        """Return the file in the user's Maven cache, downloading it if it is absent or damaged."""
        from filelock import FileLock

        cached: Path = self._artifact().cached_path
        if self._matches_hash(cached):
            return cached
        cached.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(cached.with_name(f"{cached.name}.lock")):
            if not self._matches_hash(cached):
                # jgo downloads in place, and would later mistake a partial file for a complete one.
                # So download to another folder and move the file.
                staging = cached.with_name("partial")
                shutil.rmtree(staging, ignore_errors=True)
                try:
                    self._download(staging).replace(cached)
                finally:
                    shutil.rmtree(staging, ignore_errors=True)
        return cached

    def unpack(self, target: Path) -> None:
        """Extract the archive's top folder to `target`, unless `target` exists."""

        def extract(staging: Path) -> Path:
            with zipfile.ZipFile(self.fetch()) as archive:
                archive.extractall(staging)
            return staging / self.name

        install(target, extract)

    def _download(self, staging: Path) -> Path:
        print(f"Downloading {self.name}, once.", file=sys.stderr)
        try:
            file: Path = self._artifact(staging).resolve()
        except (OSError, RuntimeError, ValueError) as error:
            raise AnylipiError(
                f"Cannot download {self.name}: {error}. Try again, or give a cluster's --url."
            ) from error
        if not self._matches_hash(file):
            raise AnylipiError(f"The download of {self.name} does not match its hash. Try again.")
        return file

    def _artifact(self, cache: Path | None = None) -> Any:
        from jgo.maven import MavenContext, PythonResolver

        def bar(name: str, size: int) -> Any:
            return progress(name, "B", size)

        resolver = PythonResolver(progress_callback=bar)
        maven = MavenContext(resolver, repo_cache=cache, timeout=DOWNLOAD_TIMEOUT)
        release = maven.project(self.group, self.artifact).at_version(self.version)
        return release.artifact(packaging=self.packaging)

    def _matches_hash(self, file: Path) -> bool:
        if not file.is_file():
            return False
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == self.sha256


def install(target: Path, build: Callable[[Path], Path]) -> None:
    """Create `target` atomically, unless it exists.

    `build` gets a scratch path and returns the folder that it made there, which is then renamed to
    `target`. The caller must hold a lock. The result is readable by all, since the server may run
    as another user.
    """
    if target.exists():
        return
    staging = target.with_name(f"{target.name}.partial")
    shutil.rmtree(staging, ignore_errors=True)
    try:
        built = build(staging)
        for file in (built, *built.rglob("*")):
            runnable = file.stat().st_mode & 0o100 or file.parent.name == "bin"
            file.chmod(0o755 if runnable else 0o644)
        built.rename(target)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


OPENSEARCH = Archive(
    "org.opensearch.distribution.integ-test-zip",
    "opensearch",
    "3.8.0",
    "196c3cf4602c394f2e40e6174ccbf2a924eae37246f08fa6bbb6b75f9fd5ff1f",
)
