"""Builds the tool for machines that have no .NET.

    python packaging/archives.py [PLATFORM...]

Each archive goes to artifacts/, and holds the tool, its runtime and their notices. It needs the .NET SDK and
Python's standard library, and any one platform builds them all.
"""

import argparse
import platform
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import notices

CHECKOUT = Path(__file__).resolve().parent.parent
ARTIFACTS = CHECKOUT / "artifacts"
PROJECT = CHECKOUT / "src" / "Host" / "CoVaR.Gpu.Tool.csproj"

# .NET's name for each platform, and the tag of its wheel. The floors are those of the .NET 10 runtime.
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "win-x64": "win_amd64",
    "osx-arm64": "macosx_14_0_arm64",
    "osx-x64": "macosx_14_0_x86_64",
}
DEFAULT_PLATFORMS = ["linux-x64", "linux-arm64", "win-x64", "osx-arm64"]


def version() -> str:
    return ElementTree.parse(CHECKOUT / "Directory.Build.props").findall(".//Version")[0].text or ""


def this_platform() -> str:
    """The platform whose build runs here. Windows on Arm runs the x64 one."""
    system = platform.system()
    if system == "Windows":
        return "win-x64"
    systems = {"Linux": "linux", "Darwin": "osx"}
    processors = {"x86_64": "x64", "aarch64": "arm64", "arm64": "arm64"}
    if system not in systems or platform.machine() not in processors:
        raise SystemExit(f"There is no build for {system} on {platform.machine()}.")
    return f"{systems[system]}-{processors[platform.machine()]}"


def publish(target: str) -> Path:
    """Publishes the tool for one platform, and returns its folder."""
    if target not in WHEEL_TAGS:
        raise SystemExit(f"There is no platform '{target}'. Choose from {', '.join(WHEEL_TAGS)}.")
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("Building the tool needs the .NET 10 SDK, and there is no dotnet on the PATH.")
    folder = ARTIFACTS / f"covar-{version()}-{target}"
    scratch = ARTIFACTS / "build"
    shutil.rmtree(folder, ignore_errors=True)

    # ILGPU reads the kernels' IL at run time, so nothing may be trimmed or compiled only ahead of time.
    properties = {
        "PublishReadyToRun": "true",
        "PackAsTool": "false",
        "RunAnalyzers": "false",
        "DebugType": "none",
        "PublishDocumentationFile": "false",
        "PublishReferencesDocumentationFiles": "false",
        # A restore for one platform would rewrite the committed lock files, so it gets its own.
        "NuGetLockFilePath": "obj/platform.lock.json",
        "RestoreForceEvaluate": "true",
    }
    command = [dotnet, "publish", str(PROJECT), "-c", "Release", "-r", target, "--self-contained", "-v", "quiet"]
    command += ["--artifacts-path", str(scratch), "-o", str(folder)]
    command += [f"-p:{name}={value}" for name, value in properties.items()]
    if subprocess.run(command, cwd=CHECKOUT).returncode != 0:
        raise SystemExit(f"dotnet publish failed for {target}.")

    libraries = notices.shipped_libraries(folder)
    notices.refuse_unlocked(libraries, PROJECT.parent / "packages.lock.json")
    assets = scratch / "obj" / PROJECT.stem / "project.assets.json"
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(notices.compose(libraries, assets), encoding="utf-8")
    return folder


def portable(member: tarfile.TarInfo) -> tarfile.TarInfo:
    """Sets the modes, which a build on Windows lacks, and drops the builder's account."""
    is_program = Path(member.name).name in ("covar", "createdump")
    member.mode = 0o755 if member.isdir() or is_program else 0o644
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def archive(folder: Path, target: str) -> Path:
    if target.startswith("win"):
        path = folder.with_name(folder.name + ".zip")
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
            for file in sorted(folder.rglob("*")):
                zipped.write(file, file.relative_to(folder.parent))
        return path

    path = folder.with_name(folder.name + ".tar.gz")
    with tarfile.open(path, "w:gz", compresslevel=6) as tarred:
        tarred.add(folder, folder.name, filter=portable)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description="Build self-contained archives of covar in artifacts/.")
    parser.add_argument(
        "platforms",
        nargs="*",
        metavar="PLATFORM",
        default=DEFAULT_PLATFORMS,
        help=f"{', '.join(WHEEL_TAGS)}. Default: {', '.join(DEFAULT_PLATFORMS)}.",
    )
    for target in parser.parse_args().platforms:
        print(f"Building for {target}", file=sys.stderr)
        path = archive(publish(target), target)
        print(f"{path.relative_to(CHECKOUT)}  {path.stat().st_size / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
