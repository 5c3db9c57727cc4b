"""`python -m muster` is the muster program."""

import os
import sys

from .program import PROGRAM

os.execv(PROGRAM, [str(PROGRAM), *sys.argv[1:]])
