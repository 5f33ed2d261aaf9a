"""Writing a single file."""

import os
import shutil
import uuid
from pathlib import Path


def replace_file(file: Path, content: bytes) -> None:
    """Whenever the process dies, the file is the old one or the new one."""
    draft = file.with_name(f".irops-{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if file.exists():
            shutil.copymode(file, draft)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
