"""`python -m minsum` is the command line."""

import os
import subprocess
import sys

from ._command import program

if sys.platform == "win32":
    sys.exit(subprocess.call([program(), *sys.argv[1:]]))
else:
    os.execv(program(), ["minsum", *sys.argv[1:]])
