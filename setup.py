"""Builds the Python package with CMake.

MUSTER_BUILD_DIR names a build folder to reuse, and CMAKE_ARGS holds further arguments for CMake.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        build = os.environ.get("MUSTER_BUILD_DIR", self.build_temp)
        options = ["-DMUSTER_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        options += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        subprocess.run(["cmake", "-S", SOURCE, "-B", build, *options], check=True)
        jobs = str(len(os.sched_getaffinity(0)))
        subprocess.run(["cmake", "--build", build, "--target", "muster_python", "--parallel", jobs], check=True)
        package = Path(self.get_ext_fullpath(extension.name)).parent
        shutil.copytree(Path(build, "python", "muster"), package, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("__pycache__"))


setup(
    version=re.findall(r"project\(Muster VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("muster._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
