"""Prints the share of each project's lines that any test project ran."""
import collections
import pathlib
import sys
from xml.etree import ElementTree


def main() -> None:
    lines: dict[str, dict[tuple[str, str], bool]] = collections.defaultdict(dict)
    for report in pathlib.Path(sys.argv[1]).glob("*/coverage.cobertura.xml"):
        for package in ElementTree.parse(report).iter("package"):
            ran = lines[package.attrib["name"]]
            for kind in package.iter("class"):
                for line in kind.iterfind("lines/line"):
                    key = (kind.attrib["name"], line.attrib["number"])
                    ran[key] = ran.get(key, False) or line.attrib["hits"] != "0"
    if not lines:
        sys.exit("No test project reported its coverage.")
    for name, ran in sorted(lines.items()):
        print(f"{name:<26}{sum(ran.values()) / len(ran):>7.1%} of {len(ran)} lines")


if __name__ == "__main__":
    main()
