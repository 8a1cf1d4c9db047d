"""docs/properties.md and docs/messages.md say what the code says."""
import re

from product import ROOT

DEFINITION = re.compile(r'/\*\* ((?:(?!\*/).)*) \*/\n#define AI_(CONFIG|METADATA)_\w+ "([^"]+)"', re.S)
PROPERTY = re.compile(r"(.*) Property type: (\w+)\. Default value: (.*)\.")

TEXTS = r'(?:\s*(?:"(?:[^"\\]|\\.)*"|AI_\w+))+'
KIND = re.compile(r'WarningKind \w+\{\s*"([^"]+)",\s*(?:Game::)?Severity::(\w+),?\s*(.*?)\s*\};', re.S)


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


def rows_of_kinds():
    """The table rows that the definitions of warnings call for. A remedy may be a constant, and may name properties."""
    code = "".join(path.read_text() for folder in ("code", "tools") for path in (ROOT / folder).rglob("*.*"))
    constants = dict(re.findall(rf"constexpr const char \*(\w+) =({TEXTS});", code))
    kinds = KIND.findall(code)
    assert len(kinds) == len(re.findall(r"constexpr (?:Game::)?WarningKind ", code))
    for name, severity, remedy in kinds:
        pieces = re.findall(r'"((?:[^"\\]|\\.)*)"|AI_(?:CONFIG|METADATA)_(\w+)',
                            constants.get(remedy.removeprefix("Game::"), remedy))
        assert bool(pieces) == bool(remedy), name
        text = "".join(f"`{key}`" if key else words.replace('\\"', '"').replace("*", r"\*") for words, key in pieces)
        yield f"| `{name}` | {severity.lower()} | {text} |"


def test_each_kind_of_warning_has_one_definition_and_one_row():
    expected = sorted(rows_of_kinds())
    assert len({row.split("`")[1] for row in expected}) == len(expected)
    found = [line for line in (ROOT / "docs/messages.md").read_text().splitlines() if re.match(r"\| `[a-z]", line)]
    assert found == expected
