"""Takes out of a set of C++ files the definitions that nothing needs, so that a partial graft brings no dead code.

It goes by names alone, and keeps every definition of a name that is in use. It relies on the project's style: a
function ends with a brace at the end of a line, and its comment stands right above it.
"""
from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Callable, Iterable, Iterator, Mapping

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\bR"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"|(?<![0-9])'(?:\\.|[^'\\\n])+'""", re.DOTALL)
DIRECTIVE = re.compile(r"^#(?:\\\n|[^\n])*", re.MULTILINE)
INCLUDE = re.compile(r'^#include ["<](.*)[">]\n', re.MULTILINE)
STRUCTURE = re.compile(r"\bnamespace( [\w:]+)? \{|\b(?:public|protected|private):|[{}();]")
WORD = re.compile(r"[A-Za-z_]\w*")
# The language calls these without naming them.
IMPLICIT = {"operator", "begin", "end"}


@dataclass(eq=False)
class Definition:
    """A type, function, constant or macro, or the declaration of one."""
    path: str
    start: int
    end: int
    names: set[str]  # none for what must stay, such as a test
    words: set[str]  # all that it mentions; for a class, outside its member functions
    is_local: bool  # in an unnamed namespace
    owner: str = ""  # the class of a member function
    members: list[Definition] = field(default_factory=list)


def blank_out(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def resolve_conditions(text: str, macros: Mapping[str, bool]) -> str:
    """Keeps the branch that counts of each #if that `macros` decides. It says whether each is defined."""
    kept = []
    branches: list[bool | None] = []
    for line in text.splitlines(keepends=True):
        if line.startswith("#if"):
            condition = re.sub(r"#if(n?)def (\w+)", r"#if \1defined(\2)", line).replace("#if nd", "#if !d")
            terms = [re.fullmatch(r"(!?)defined\((\w+)\)", term.strip()) for term in condition[3:].split("&&")]
            values = [macros[term[2]] != bool(term[1]) if term and term[2] in macros else None for term in terms]
            branches.append(False if False in values else None if None in values else True)
        is_decided = line.startswith(("#if", "#else", "#endif")) and branches[-1] is not None
        if not is_decided and False not in branches:
            kept.append(line)
        if is_decided and line.startswith("#else"):
            branches[-1] = not branches[-1]
        elif line.startswith("#endif"):
            branches.pop()
    return "".join(kept)


def statements(code: str, start: int, end: int) -> Iterator[tuple[int, int, bool]]:
    """Where each one in a file or a class starts and ends, and whether it is in an unnamed namespace."""
    unnamed: list[bool] = []
    depth = 0
    for token in STRUCTURE.finditer(code, start, end):
        if depth == 0 and (len(token[0]) > 1 or token[0] == "}"):
            if token[0].startswith("namespace"):
                unnamed.append(not token[1])
            elif token[0] == "}":
                unnamed.pop()
            start = token.end()
            continue
        depth += (token[0][-1] in "{(") - (token[0] in "})")
        if depth == 0 and (token[0] == ";" or (token[0] == "}" and re.compile(r" *\n").match(code, token.end()))):
            yield token.end() - len(code[start:token.end()].lstrip()), token.end(), any(unnamed)
            start = token.end()


def parse_statement(path: str, code: str, start: int, end: int, is_local: bool, owner: str = "") -> Definition:
    text = code[start:end]
    definition = Definition(path, start, end, set(), set(WORD.findall(text)), is_local, owner)
    head = re.sub(r"^template <.*>\n|\[\[\w+\]\]", "", text, count=1).lstrip()
    while (plainer := re.sub(r"<[^<>;{}]*>", "", head)) != head:
        head = plainer
    if kind := re.match(r"(class|struct|enum class|enum|using) (\w+)(?: final)? [:{=]", head):
        definition.names = {kind[2]} if kind[1] != "enum" else set(definition.words)
        if kind[1] == "enum class":
            definition.words = set(WORD.findall(" ".join(re.findall(r"[:=][^,{]*", text))))
        if kind[1] in ("class", "struct") and not owner:
            body = statements(code, code.index("{", start) + 1, code.rindex("}", start, end))
            parts = (parse_statement(path, code, first, last, is_local, kind[2]) for first, last, _ in body)
            definition.members = [part for part in parts if part.names]
            for member in reversed(definition.members):
                text = text[:member.start - start] + text[member.end - start:]
            definition.words = set(WORD.findall(text))
    elif function := re.match(r"[^={(]*?(?:(\w+)::)?~?(\w+)\(", head):
        name, is_special = function[2], "operator" in function[0] or function[2] in IMPLICIT
        definition.owner = owner or function[1] or ""
        # A macro such as TEST has no type before it.
        if not is_special and (definition.owner or not head.startswith(name)):
            definition.names = {name}
    elif re.match(r"(inline )?const", head) and not owner:
        definition.names = set(re.findall(r"\b(k[A-Z]\w*)(?:\[\w*\])*(?: =|\{)", head))
    return definition


class Sources:
    """The texts of some files by path, and their definitions."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = texts
        self.definitions: list[Definition] = []
        for path, text in texts.items():
            code = blank_out(COMMENT_OR_LITERAL, text)
            for line in DIRECTIVE.finditer(code):
                if macro := re.match(r"#define (\w+)", line[0]):
                    words = set(WORD.findall(line[0]))
                    self.definitions.append(Definition(path, *line.span(), {macro[1]}, words, False))
            code = blank_out(DIRECTIVE, code)
            for statement in statements(code, 0, len(code)):
                definition = parse_statement(path, code, *statement)
                self.definitions += [definition, *definition.members]

    def text_of(self, definition: Definition) -> str:
        return self.texts[definition.path][definition.start:definition.end]

    def names(self) -> set[str]:
        return {name for definition in self.definitions for name in definition.names}

    def callbacks(self) -> set[str]:
        """The member functions that override those of classes from elsewhere, which call them."""
        def marked(word: str) -> set[str]:
            return {name for each in self.definitions if each.owner and word in each.words for name in each.names}
        return (marked("override") | marked("final")) - marked("virtual")

    def needed(self, roots: set[str], among: Iterable[Definition]) -> list[Definition]:
        """Those that have no name, or are named by `roots` or by another that is needed."""
        waiting, found = list(among), []
        callbacks = self.callbacks()
        used = set(roots)
        used_in: dict[str, set[str]] = {path: set() for path in self.texts}

        def is_needed(each: Definition) -> bool:
            words = used_in[each.path] if each.is_local else used
            if each.owner:
                return each.owner in words and (not each.names or bool(each.names & (used | callbacks)))
            return not each.names or bool(each.names & words)

        while more := list(filter(is_needed, waiting)):
            found += more
            waiting = list(set(waiting) - set(more))
            for each in more:
                used |= each.words
                used_in[each.path] |= each.words
        return found

    def without_users_of(self, missing: set[str], is_unfit: Callable[[Definition], bool]) -> list[Definition]:
        """All but those that are unfit, or that mention a missing name or one that is left out here."""
        kept, missing, callbacks = self.definitions, set(missing), self.callbacks()
        missing_in: dict[str, set[str]] = {path: set() for path in self.texts}
        in_headers = {name for each in kept if each.path.endswith(".h") for name in each.names}
        unfit = set(filter(is_unfit, kept))
        while lost := {each for each in kept if each in unfit
                       or (each.words | {each.owner}) & (missing | missing_in[each.path])}:
            kept = [each for each in kept if each not in lost]
            for each in sorted(lost, key=lambda each: each.owner):
                if each.owner in missing | missing_in[each.path]:
                    continue
                # A class cannot do without its constructors and callbacks.
                names = {each.owner} if each.owner and (not each.names or each.names & callbacks) else each.names
                is_shared = not each.is_local and (each.owner in in_headers if each.owner else names <= in_headers)
                (missing if is_shared else missing_in[each.path]).update(names)
        return kept

    def keeping(self, kept: Iterable[Definition]) -> dict[str, str]:
        """The files with these definitions alone. One that has none of its own left is left out."""
        kept = set(kept)
        paths = {each.path for each in kept if each.names or "(" in self.text_of(each)}
        cuts: dict[str, list[tuple[int, int]]] = {path: [] for path in paths}
        for each in self.definitions:
            if each.path in paths and each not in kept:
                cuts[each.path].append(with_comment(self.texts[each.path], each.start, each.end))
        return {path: tidy(without(self.texts[path], spans)) for path, spans in sorted(cuts.items())}


def with_comment(text: str, start: int, end: int) -> tuple[int, int]:
    """Whole lines, and the comment above. A plain // may head several, and stays unless a blank line follows."""
    start, end = text.rfind("\n", 0, start) + 1, text.index("\n", end) + 1
    marks = ("///", "/** ", "* ", "*\n", "//" if text[end:end + 1] == "\n" else "///")
    while start > 0 and text[(above := text.rfind("\n", 0, start - 1) + 1):start].lstrip().startswith(marks):
        start = above
    return start, end


def without(text: str, spans: Iterable[tuple[int, int]]) -> str:
    pieces, done = [], 0
    for start, end in sorted(spans):
        pieces.append(text[done:start])
        done = max(done, end)
    return "".join(pieces) + text[done:]


def tidy(text: str) -> str:
    text = re.sub(r"^namespace( \w+)? \{\n+\} // namespace.*\n", "", text, flags=re.MULTILINE)
    text = re.sub(r"\n(public|protected|private):\n+(?=\};|private:)", "\n", text)
    text = re.sub(r"(?<=\n\n)(//.*\n)+\n+(?=//|\} // namespace)", "", text)
    text = re.sub(r"\n+(?=\n\};)|(?<=public:\n)\n+|(?<=private:\n)\n+", "", text)
    return re.sub(r"\n{3,}", "\n\n", text).strip("\n") + "\n"


def mend_includes(text: str, left_behind: Callable[[str], str | None]) -> str:
    """Replaces each header that stayed behind, whose text `left_behind` gives, with those that it includes."""
    seen = set(INCLUDE.findall(text))

    def replace(line: re.Match[str]) -> str:
        inner = left_behind(line[1])
        if inner is None:
            return line[0]
        lines = [each for each in INCLUDE.finditer(inner) if each[1] not in seen and each[0].startswith('#include "')]
        seen.update(each[1] for each in lines)
        return "".join(map(replace, lines))

    return tidy(INCLUDE.sub(replace, text))
