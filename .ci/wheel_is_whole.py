"""Fail if a tracked file of the package, such as a table or a template, is missing from a wheel."""

import subprocess
import sys
import tomllib
from pathlib import Path
from zipfile import ZipFile

folders = tomllib.loads(Path("pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
held = set(ZipFile(sys.argv[1]).namelist())
for package, folder in folders.items():
    for name in subprocess.check_output(["git", "ls-files"], cwd=folder, text=True).splitlines():
        if f"{package.replace('.', '/')}/{name}" not in held:
            sys.exit(f"The wheel lacks {folder}/{name}. Add its kind to package-data in pyproject.toml.")
