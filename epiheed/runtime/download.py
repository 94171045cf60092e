"""Fetches one file, in a process of its own.

On macOS, looking up a proxy or a host's name can crash a process that was forked, as gunicorn's workers are
(https://github.com/benoitc/gunicorn/issues/2761).
"""

import json
import ssl
import sys
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import urlopen

import certifi

from epiheed.runtime import children
from epiheed.words.templates import say
from model_core import limits
from model_core.errors import InputError
from model_core.facts import Fact

_REFUSED = 3
"""The exit status of a process whose output is the reason why there is no file, as a stored fact."""


def download(url: str) -> bytes:
    with children.start(__name__) as process:
        output: bytes = process.communicate(url.encode())[0]  # not as an argument, which other users can read
    if process.returncode == _REFUSED:
        raise InputError(Fact.of(json.loads(output)))
    if process.returncode:
        raise InputError(say("The download was stopped. Try again."))
    return output


def _fetch(url: str) -> bytes:
    trust = ssl.create_default_context()
    trust.load_verify_locations(certifi.where())  # beside the system's, which python.org's Python on a Mac cannot read
    try:
        with urlopen(url, timeout=15, context=trust) as response:
            content: bytes = response.read(limits.DATA_FILE_BYTES + 1)
            if response.length and len(content) <= limits.DATA_FILE_BYTES:
                raise HTTPException("The download broke off.")
            return content
    except HTTPError as error:
        raise InputError(Fact("files.not-given", status=error.code)) from None
    except (OSError, HTTPException) as error:
        is_untrusted = isinstance(getattr(error, "reason", None), ssl.SSLCertVerificationError)
        raise InputError(Fact("files.untrusted") if is_untrusted else Fact("files.offline")) from None
    except ValueError:
        raise InputError(Fact("files.bad-mirror")) from None


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(_fetch(sys.stdin.buffer.read().decode()))
    except InputError as refusal:
        sys.stdout.buffer.write(json.dumps(refusal.fact.stored()).encode())
        sys.exit(_REFUSED)
