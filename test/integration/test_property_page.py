"""docs/properties.md says what the public headers say."""
import re

from product import ROOT

DEFINITION = re.compile(r'/\*\* ((?:(?!\*/).)*) \*/\n#define AI_(CONFIG|METADATA)_\w+ "([^"]+)"', re.S)
PROPERTY = re.compile(r"(.*) Property type: (\w+)\. Default value: (.*)\.")


def rows_of(header):
    """The table rows that a header's definitions call for."""
    for comment, kind, name in DEFINITION.findall(header.read_text()):
        comment = " ".join(re.sub(r"\n +\*", " ", comment).split()).replace("*", r"\*").replace("<", r"\<")
        if kind == "CONFIG":
            meaning, type_name, default = PROPERTY.fullmatch(comment).groups()
            yield f"| `{name}` | {type_name} | {default} | {meaning} |"
        else:
            place, type_name, meaning = re.fullmatch(r"(.*?), (\w+): (.*)", comment).groups()
            yield f"| `{name}` | {type_name} | {place.lower()} | {meaning[0].upper()}{meaning[1:]} |"


def test_the_page_has_a_row_for_each_definition_and_no_other():
    headers = list((ROOT / "include").rglob("*.h"))
    expected = [row for header in headers for row in rows_of(header)]
    assert len(expected) == sum(header.read_text().count("#define AI_") for header in headers)
    found = [line for line in (ROOT / "docs/properties.md").read_text().splitlines() if line.startswith("| `")]
    assert sorted(found) == sorted(expected)


def test_the_public_header_includes_all_others():
    text = (ROOT / "include/assimp_game.h").read_text()
    assert [h.name for h in (ROOT / "include/assimp/GameFormats").iterdir() if f"/{h.name}>" not in text] == []
