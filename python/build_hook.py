"""Compiles src/Native ahead of time into the wheel, and tags the wheel with what that library really needs."""

from __future__ import annotations

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SDK = 10
OLDEST_MACOS = "13.0"
NOTICES = "THIRD-PARTY-NOTICES.txt"


class NativeLibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = compile_library(Path(self.root))
        name = "modcsa_native" + library.suffix
        if version == "editable":
            # A new file, since a running Python may have the old one mapped.
            installed = Path(self.root, "python", "modcsa", name)
            installed.unlink(missing_ok=True)
            shutil.copy(library, installed)
        else:
            build_data["force_include"][str(library)] = f"modcsa/{name}"
            build_data["force_include"][str(Path(self.root, "src", "Native", "modcsa.h"))] = "modcsa/modcsa.h"
            # The notices come with the library, after hatchling has looked for licence files. It takes those from the project's root.
            shutil.copy(library.with_name(NOTICES), self.root)
            self.metadata.core.license_files.append(NOTICES)
        # ctypes needs no particular Python.
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag(library.read_bytes())}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        Path(self.root, NOTICES).unlink(missing_ok=True)


def compile_library(root: Path) -> Path:
    output = root / "artifacts" / "native"
    command = [find_dotnet(), "publish", str(root / "src" / "Native"), "--runtime", runtime(), "--output", str(output), "--nologo"]
    # Apart from bin and obj, which a plain build fills with other settings.
    command += ["--artifacts-path", str(root / "artifacts" / "native-build")]
    properties = ["PublishAot=true", "RunAnalyzers=false", f"AppleMinOSVersion={OLDEST_MACOS}"]
    if subprocess.run([*command, *(f"-p:{setting}" for setting in properties)], check=False).returncode != 0:
        sys.exit("modcsa: `dotnet publish` failed, for the reason above. docs/install.md lists what a build needs.")
    return output / ("ModCsa.Native" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so"))


def find_dotnet() -> str:
    advice = "Install it, or install modcsa from a wheel, which needs neither .NET nor a compiler."
    dotnet = shutil.which("dotnet")
    sdks = subprocess.run([dotnet, "--list-sdks"], capture_output=True, text=True, check=False).stdout if dotnet else ""
    if dotnet is None or not any(int(major) >= SDK for major in re.findall(r"^(\d+)\.", sdks, re.MULTILINE)):
        found = "there is no `dotnet` on PATH" if dotnet is None else f"{dotnet} has none that new"
        sys.exit(f"modcsa: building from source needs the .NET SDK {SDK} (https://dotnet.microsoft.com/download), and {found}. {advice}")
    if sys.platform != "win32" and not (shutil.which("clang") or shutil.which("gcc")):
        sys.exit(f"modcsa: building from source needs clang or gcc to link the library, and neither is on PATH. {advice}")
    return dotnet


def architecture() -> str:
    """This Python's, which an emulated one does not share with its machine."""
    name = sysconfig.get_platform().partition("-")[2] if sys.platform == "win32" else platform.machine()
    known = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}
    if name.lower() not in known or sys.maxsize < 2**32:
        sys.exit(f"modcsa: only 64-bit x86 and Arm are supported, and this Python is for {sysconfig.get_platform()}.")
    return known[name.lower()]


def runtime() -> str:
    linux = "linux-musl" if "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "") else "linux"
    return {"win32": "win", "darwin": "osx"}.get(sys.platform, linux) + "-" + architecture()


def platform_tag(library: bytes) -> str:
    system, _, machine = runtime().rpartition("-")
    if system == "win":
        return {"x64": "win_amd64", "arm64": "win_arm64"}[machine]
    if system == "osx":
        return f"macosx_{OLDEST_MACOS.replace('.', '_')}_{'x86_64' if machine == 'x64' else 'arm64'}"
    machine = "x86_64" if machine == "x64" else "aarch64"
    if system == "linux-musl":
        return f"musllinux_1_2_{machine}"
    # The library names the version of glibc that brought each function it calls.
    minors = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library)] + [36] * (b"\0GLIBC_ABI_DT_RELR" in library)
    return f"manylinux_2_{max(minors)}_{machine}"
