"""Installs fewall and its test tools into .venv, and runs the tests. Arguments go to pytest."""

import subprocess
import sys

from environment import ROOT, ensure

if __name__ == "__main__":
    sys.exit(subprocess.call([ensure("test"), "-m", "pytest", *sys.argv[1:]], cwd=ROOT))
