"""Publishes the tool and puts it in the wheel. COVAR_PLATFORM, as in win-x64, names another platform than this one."""

import os
import runpy
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ToolHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        scripts = Path(self.root).resolve().parent.parent / "packaging"
        sys.path.insert(0, str(scripts))
        packaging = runpy.run_path(str(scripts / "archives.py"))

        target = os.environ.get("COVAR_PLATFORM") or packaging["this_platform"]()
        build_data["force_include"][str(packaging["publish"](target))] = "covar_gpu_tool/bin"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{packaging['WHEEL_TAGS'][target]}"
