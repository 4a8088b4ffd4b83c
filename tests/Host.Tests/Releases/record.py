"""Prints what a built release offers to scripts, for ReleaseTests to hold every later build to.

From the repository's root:
    python3 tests/Host.Tests/Releases/record.py PATH/TO/modcsa > tests/Host.Tests/Releases/VERSION.json
"""
import json
import re
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path
from typing import Any

GRAPH = "{examples}/karate.edges"
SHORT = f"{GRAPH} --max-trials 20"
# In order: later ones read what earlier ones wrote.
CALLS = [
    f"run {SHORT} --json -o {{folder}}/a.tsv --trace {{folder}}/trace.csv --report {{folder}}/report.html",
    "run {examples}/lesmis.edges --max-trials 60 --method paper --distance rand --stability --alternatives 2 --json",
    f"run {SHORT} --objective partition-density --alternatives 2 --json",
    f"run {SHORT} --objective cpm --resolution 0.1 --distance nmi --json -o {{folder}}/b.csv",
    f"run {SHORT} --objective map --method sa --json",
    *(f"run {SHORT} -o {{folder}}/a.{extension}" for extension in ["txt", "json", "clu", "graphml", "gexf", "gml"]),
    f"run {SHORT} --stability",
    f"sweep {SHORT} --resolution 0.5:2:3 --json",
    f"sweep {SHORT} --resolution 0.5:2:3",
    f"study {SHORT} --method csa,sa --runs 2 --workers 1 --checkpoint {{folder}}/runs --json",
    f"score {GRAPH} {{folder}}/a.tsv --json",
    "compare {folder}/a.tsv {folder}/b.csv --json",
    "--version",
    "run {folder}/absent.edges",
    f"run {GRAPH} --seed x",
    "nonsense",
    "jobs show 0123456789abcdef --server {server}",
    f"submit {SHORT} --wait --json --server {{server}}",
    "jobs list --json --server {server}",
]
ANSWERS = ["jobs", "jobs/{id}", "jobs/{id}/history", "jobs/{id}/result", "cluster"]
# The keys of these objects are the user's.
NAMED = {"membership", "nodeCommunities", "stability", "options"}
KINDS = {dict: "object", list: "array", str: "string", int: "number", float: "number", bool: "boolean", type(None): "null"}


def keys(value: Any, path: str = "") -> set[str]:
    found = {f"{path}:{KINDS[type(value)]}"}
    if isinstance(value, dict):
        for key, inner in value.items():
            found |= keys(inner, f"{path}.{'*' if path.rsplit('.', 1)[-1] in NAMED else key}")
    for inner in value if isinstance(value, list) else []:
        found |= keys(inner, path + "[]")
    return found


def flags(tool: str, command: list[str]) -> dict[str, str]:
    """Each command's flags, with = after those that take a value."""
    text = subprocess.run([tool, *command, "--help"], capture_output=True, text=True, check=True).stdout
    terms = re.findall(r"(?m)^  (-\S.*?)(?:  |$)", text)
    names = [name + ("=" if re.search(r" [<A-Z]", term) else "") for term in terms for name in re.findall(r"(?:^|, )(-[\w?-]+)", term)]
    found = {" ".join(command): " ".join(names)}
    for name in re.findall(r"(?m)^  ([a-z]+)", text.partition("Commands:\n")[2].partition("\n\n")[0]):
        found |= flags(tool, [*command, name])
    return found


def call(tool: str, line: str, **places: str) -> dict[str, Any]:
    done = subprocess.run([tool, *(word.format(**places) for word in line.split())], capture_output=True, text=True)
    record: dict[str, Any] = {"line": line, "exitCode": done.returncode}
    if "--json" in line:
        record["keys"] = " ".join(sorted(keys(json.loads(done.stdout))))
    elif "\t" in done.stdout:
        record["header"] = done.stdout.splitlines()[0]
    return record


def record_service(url: str) -> dict[str, Any]:
    def get(path: str) -> Any:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{url}/{path}") as answer:
            return json.load(answer)

    description, job = get("openapi/v1.json"), get("api/v1/jobs")["jobs"][0]["id"]
    form = description["paths"]["/api/v1/jobs"]["post"]["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"]
    return {
        "routes": [
            " ".join([method, path, *(parameter["name"] for parameter in operation.get("parameters", []))])
            for path, operations in description["paths"].items() for method, operation in operations.items()
        ],
        "answers": {path: " ".join(sorted(keys(get("api/v1/" + path.format(id=job))))) for path in ANSWERS},
        "settings": " ".join(re.sub("[A-Z]", lambda letter: "-" + letter[0].lower(), key) for key in form["options"]["properties"]),
    }


def main(tool: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        serve = [tool, "serve", "--data", f"{folder}/data", "--http", "127.0.0.1:0", "--no-token"]
        with subprocess.Popen(serve, stderr=subprocess.PIPE, text=True) as server:
            try:
                assert server.stderr is not None
                url = next(found[0] for line in server.stderr if (found := re.search(r"http://[\d.]+:\d+", line)))
                calls = [call(tool, line, examples=str(Path("examples").resolve()), folder=folder, server=url) for line in CALLS]
                print(json.dumps({"flags": flags(tool, []), "calls": calls, **record_service(url)}, indent=2))
            finally:
                server.terminate()


if __name__ == "__main__":
    main(sys.argv[1])
