"""Writing a file so that a full disk, or a crash, leaves the earlier one as it was."""

import errno
import os
import shutil
from contextlib import suppress
from pathlib import Path
from uuid import uuid4


def replace_file(path: Path, content: bytes) -> None:
    """The content goes into a new file beside it, which takes its name and permissions once it is whole."""
    target = Path(os.path.realpath(path))  # so that a symbolic link stays one
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        target.write_bytes(content)  # a pipe has nothing to lose, and a read-only file refuses
        return
    partial = target.with_name(f".epiheed-{uuid4().hex[:8]}.part")
    try:
        with partial.open("xb") as file:
            with suppress(OSError):  # there is no earlier file, or the drive has no permissions
                shutil.copymode(target, partial)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS):
            raise
        target.write_bytes(content)  # its folder may not be changed, or it is mounted by itself into a container
    finally:
        with suppress(OSError):
            partial.unlink()
