"""The third-party notices of a published tool, gathered from the packages that it ships."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent

# Packages that name their licence only by a link.
LINKED_LICENCES = {"K4os.Compression.LZ4": "MIT"}


def shipped_libraries(folder: Path) -> dict[str, str]:
    """The version of each package in a published folder, the runtime included."""
    listed = json.loads((folder / "covar.deps.json").read_text(encoding="utf-8"))["libraries"]
    shipped = [key for key, library in listed.items() if library["type"] in ("package", "runtimepack")]
    return dict(key.removeprefix("runtimepack.").split("/") for key in shipped)


def refuse_unlocked(libraries: dict[str, str], lock_file: Path) -> None:
    """Makes sure that what ships is what the tests ran on."""
    (locked,) = json.loads(lock_file.read_text(encoding="utf-8"))["dependencies"].values()
    for name, version in libraries.items():
        if not name.startswith("Microsoft.NETCore.App.") and locked.get(name, {}).get("resolved") != version:
            raise SystemExit(f"{name} {version} would ship, but is not in {lock_file}.")


def compose(libraries: dict[str, str], assets_file: Path) -> str:
    roots = json.loads(assets_file.read_text(encoding="utf-8"))["packageFolders"]
    sections = ["covar includes the software below, each under its own terms."]
    for name, version in sorted(libraries.items()):
        candidates = (Path(root) / name.lower() / version for root in roots)
        package = next(folder for folder in candidates if folder.is_dir())
        sections.append(f"{name} {version}\n\n{terms_of(name, package)}")
    sections.append(f"plotly.js, in each report\n\nCopyright Plotly, Inc.\n\n{standard_text('MIT')}")
    return f"\n\n{'=' * 100}\n".join(section.strip() for section in sections) + "\n"


def terms_of(name: str, package: Path) -> str:
    """The package's own licence and notices, or else its copyright above the text of the licence that it names."""
    manifest = ElementTree.parse(package / f"{name.lower()}.nuspec")
    files = sorted(file for file in package.iterdir() if re.search("licen[cs]e|notice", file.name, re.IGNORECASE))
    texts = [file.read_text(encoding="utf-8-sig", errors="replace").strip() for file in files]
    if not any(file.stem.lower() == "license" for file in files):
        holder = manifest.findtext(".//{*}copyright") or manifest.findtext(".//{*}authors") or name
        licence = manifest.findtext(".//{*}license") or LINKED_LICENCES.get(name) or f"that of {name}"
        copyright_line = holder if re.search(r"copyright|©|\(c\)", holder, re.IGNORECASE) else f"Copyright {holder}"
        texts = [copyright_line, standard_text(licence), *texts]
    return "\n\n".join(texts)


def standard_text(licence: str) -> str:
    path = HERE / "licences" / f"{licence}.txt"
    if not path.is_file():
        raise SystemExit(f"The text of a licence, {licence}, is missing from {path.parent}.")
    return path.read_text(encoding="utf-8").strip()
