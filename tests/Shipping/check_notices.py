"""Checks the third-party notices of the files that are shipped. .ci/run calls it on each, as `check_notices.py KIND PATH`."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOTICES = "THIRD-PARTY-NOTICES.txt"

# A work, and words that only its licence or notice has.
UNICODE = {"unicode": "UNICODE LICENSE V3"}
WEB = {"d3": "Mike Bostock", "d3-ease": "Robert Penner", "uplot": "Leon Sorokin"}
READERS = {"ExcelDataReader": "Permission is hereby granted", "SharpCompress": "Adam Hathcock", "ZstdSharp.Port": "Meta Platforms"}
SERVICE = {"Akka": "Lightbend", "Apache.Arrow": "Apache Arrow\nCopyright", "Google.Protobuf": "BSD 3-Clause License"}


def expect(notices: str, works: dict[str, str]) -> None:
    """Each work must be listed, and its own entry or one of the texts that the entry points to must have the words."""
    listing, *texts = re.split(r"\n======== Text \d+ ========\n", notices)
    entries = {entry.split()[0].lower(): entry for entry in listing.strip().split("\n\n")[2:]}
    for work, words in works.items():
        assert work.lower() in entries, f"The notices lack {work}."
        entry = entries[work.lower()]
        own = [texts[int(number) - 1] for number in entry.rpartition("Texts: ")[2].split(", ")]
        assert max(map(len, own)) > 500, f"{work} has no licence text."
        assert any(words in text for text in [entry, *own]), f"The notice of {work} lacks '{words}'."


def expect_program(notices: str, manifest: bytes) -> None:
    """The program's deps.json is .NET's own record of the packages and runtimes that it was given."""
    *_, libraries = json.loads(manifest)["targets"].values()
    bundled = [name.partition("/")[0].removeprefix("runtimepack.") for name, assets in libraries.items()
               if assets.keys() & {"runtime", "native", "runtimeTargets"}]
    others = [name for name in bundled if not name.lower().startswith("modcsa")]
    assert "Akka" in others
    expect(notices, dict.fromkeys(others, "") | UNICODE | WEB | READERS | SERVICE)


def expect_runtime(notices: str, name: str) -> None:
    found = re.search(rf"^{name}\S*", notices, re.MULTILINE)
    assert found, f"The notices lack {name}."
    expect(notices, {found[0]: "License notice for"})


def expect_library(notices: str, library: bytes) -> None:
    expect(notices, UNICODE | WEB | READERS)
    expect_runtime(notices, "Microsoft.NETCore.App.Runtime.NativeAOT")
    for name in ["SharpCompress", "ParquetSharp", "Apache.Arrow", "Akka"]:
        assert (f"\n{name} " in notices) == (name.encode() in library), f"The library and its notices disagree about {name}."


def archive(folder: Path) -> None:
    notices = (folder / NOTICES).read_bytes()
    program = (folder / "modcsa").read_bytes()
    # The single file holds its deps.json as it is.
    manifest = re.search(rb'\{\s+"runtimeTarget": \{.*?\n\}', program, re.DOTALL)
    assert manifest
    expect_program(notices.decode(), manifest[0])
    expect_runtime(notices.decode(), "Microsoft.NETCore.App.Runtime")
    expect_runtime(notices.decode(), "Microsoft.AspNetCore.App.Runtime")
    assert subprocess.check_output([folder / "modcsa", "licenses"]) == (ROOT / "LICENSE").read_bytes() + b"\n" + notices


def wheel(path: Path) -> None:
    with zipfile.ZipFile(path) as files:
        info = "-".join(path.name.split("-")[:2]) + ".dist-info"
        assert f"\nLicense-File: {NOTICES}\n" in files.read(f"{info}/METADATA").decode()
        expect_library(files.read(f"{info}/licenses/{NOTICES}").decode(), files.read("modcsa/modcsa_native.so"))


def r_package(path: Path) -> None:
    with tarfile.open(path) as files:
        notices, library = files.extractfile(f"modcsa/inst/{NOTICES}"), files.extractfile("modcsa/inst/native/modcsa_native")
        assert notices and library
        expect_library(notices.read().decode(), library.read())


def nuget(folder: Path) -> None:
    for name, works in {"Formats": UNICODE, "Pictures": WEB}.items():
        with zipfile.ZipFile(next(folder.glob(f"ModCsa.{name}.*.nupkg"))) as files:
            expect(files.read(NOTICES).decode(), works)
    for runtime in ["any", "linux-*"]:
        with zipfile.ZipFile(next(folder.glob(f"ModCsa.{runtime}.*.nupkg"))) as files:
            tool = next(name for name in files.namelist() if name.endswith("/modcsa.dll")).removesuffix("modcsa.dll")
            notices = files.read(tool + NOTICES)
            expect_program(notices.decode(), files.read(tool + "modcsa.deps.json"))
            assert notices in files.read(tool + "modcsa.dll"), "`modcsa licenses` would not show the notices."
            if runtime != "any":
                # Its launcher, and the code that was precompiled into it, come from the runtime.
                expect_runtime(notices.decode(), "Microsoft.NETCore.App.Runtime")
    for package in folder.glob("*.nupkg"):
        with zipfile.ZipFile(package) as files:
            assert "PackageReadme.md" in files.namelist(), f"{package.name} has no readme."


def unlicensed(scratch: Path) -> None:
    """Publishing must fail, and name each work whose licence or notice is missing."""
    project = Path(tempfile.mkdtemp(dir=scratch))
    (project / "vendor" / "Bare").mkdir(parents=True)
    licences = {"Silent": "", "Unusual": "Beerware", "Noticeless": "Apache-2.0", "Fine": "MIT"}
    for name, licence in licences.items():
        declared = f'<license type="expression">{licence}</license>' if licence else ""
        with zipfile.ZipFile(project / f"{name}.1.0.0.nupkg", "w") as files:
            files.writestr(f"{name}.nuspec", f"<package><metadata><id>{name}</id><version>1.0.0</version>{declared}</metadata></package>")
            files.writestr(f"runtimes/linux-x64/native/{name}.so", "")
    references = "".join(f'<PackageReference Include="{name}" Version="1.0.0" />' for name in licences)
    (project / "App.csproj").write_text(f"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>Exe</OutputType></PropertyGroup>
          <ItemGroup>{references}</ItemGroup>
          <Import Project="{ROOT}/src/Shared/Notices/Notices.targets" />
        </Project>""")
    command = ["dotnet", "publish", "--source", str(project), f"-p:RestorePackagesPath={project}/restored", "-p:NuGetAudit=false"]
    result = subprocess.run(command, cwd=project, capture_output=True, text=True, check=False)
    assert result.returncode != 0
    assert set(re.findall(r"error : .*?(\w+) is bundled", result.stdout)) == {"Bare", "Silent", "Unusual", "Noticeless"}, result.stdout


if __name__ == "__main__":
    checks = {check.__name__: check for check in [archive, wheel, r_package, nuget, unlicensed]}
    checks[sys.argv[1]](Path(sys.argv[2]).resolve())
