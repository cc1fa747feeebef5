"""Collect the items and steps that one document mentions."""

import re
from collections.abc import Mapping, Sequence

from fmeagraph.model.documents import Document
from fmeagraph.model.fields import item_path
from fmeagraph.model.graph import Mention, Step
from fmeagraph.model.identity import key, node_id
from fmeagraph.model.registry import Kind

__all__ = ["Outline", "split_step"]

_STEP_LABEL = r"(?:op|opn|oper|operation|step|st|stn|station|process|ag|afo|工序)[ .:#-]{0,3}(?:no\.? ?)?"
_STEP_NUMBER = r"(\d{1,4}(?:\.\d{1,2})?[a-z]?)(?![a-z\d%°])"
_NUMBERED_STEP = re.compile(
    rf"^{_STEP_LABEL}{_STEP_NUMBER}"
    rf"|^(?=\d\d|\d[.)]){_STEP_NUMBER}(?= ?[-–.:)]? ?[^\W\d])"
    rf"|\({_STEP_LABEL}{_STEP_NUMBER}\)",
    re.IGNORECASE,
)


def split_step(text: str) -> tuple[str, str]:
    """Split a step's name into its step number, if it has one, and the rest.

    >>> [split_step(text) for text in ("OP 30 press bush", "Wash (op. 20)", "100% leak test")]
    [('30', 'press bush'), ('20', 'Wash'), ('', '100% leak test')]
    """
    found = _NUMBERED_STEP.search(text)
    if found is None:
        return "", text
    return found[1] or found[2] or found[3], (text[: found.start()] + text[found.end() :]).strip(" -–.:)")


class Outline:
    """The items and steps of one document. Each gets the same id every time that the document mentions it."""

    def __init__(self, document: Document) -> None:
        self.mentions: dict[str, Mention] = {}
        self.steps: dict[str, Step] = {}
        self._document = document.id
        self._machine = document.kind is Kind.MACHINERY
        self._paths: dict[tuple[object, ...], Mention] = {}
        header = document.header
        # In a process-level document, the subject is a process name and not an item name.
        name = "" if header.get("level") == "process" else header.get("subject", "")
        number = header.get("part_number", "")
        self.subject = self.add(name or number, number, ("subject",), subject=True) if name or number else None
        if self.subject and "parent" in header:
            self.put_under(self.subject, self.add(header["parent"], "", ("above", key(header["parent"]))))

    def add(
        self, name: str, number: str, identity: Sequence[str], *, subject: bool = False, machine: bool = False
    ) -> Mention:
        """Return the mention with this identity, creating it if necessary."""
        id_ = node_id("m", self._document, *identity)
        if id_ not in self.mentions:
            self.mentions[id_] = Mention(
                id_, self._document, name, number, machine or self._machine, [], "", subject, []
            )
        return self.mentions[id_]

    def put_under(self, child: Mention, parent: Mention) -> None:
        """Record that the document puts one item directly under another."""
        known = self.mentions[child.id]
        if child.id != parent.id and parent.id not in known.parents:
            self.mentions[child.id] = known._replace(parents=[*known.parents, parent.id])

    def put_in_subject(self, mention: Mention) -> None:
        """Record that an item is part of the document's subject, at an unknown depth."""
        if self.subject and mention.id != self.subject.id:
            self.mentions[mention.id] = self.mentions[mention.id]._replace(within=self.subject.id)

    def is_subject(self, name: str, number: str) -> bool:
        """Return whether a name and part number identify the document's subject."""
        if self.subject is None:
            return False
        if number and self.subject.number:
            return key(number) == key(self.subject.number)
        return key(name) in (key(self.subject.text), key(self.subject.number or self.subject.text))

    def item(self, path: Sequence[str], number: str = "", *, inside: bool = True) -> Mention:
        """Return the item at the end of a path of names, creating the items on the path if necessary.

        With no path and no number, return the subject, which may have no name. With ``inside``, a path that does not
        include the subject is recorded as part of the subject.
        """
        cached = self._paths.get(cache_key := (number, inside, *path))
        if cached is None:
            cached = self._paths[cache_key] = self._add_path(path or ([number] if number else []), number, inside)
        return cached

    def _add_path(self, path: Sequence[str], number: str, inside: bool) -> Mention:
        names = [name for index, name in enumerate(path) if index + 1 == len(path) or key(name) != key(path[index + 1])]
        # The part number belongs to the last item on the path.
        levels = [(name, number if index == len(names) - 1 else "") for index, name in enumerate(names)]
        subject_at = next((index for index, level in enumerate(levels) if self.is_subject(*level)), -1)
        parent: Mention | None = None
        for index, (name, part_number) in enumerate(levels):
            if index == subject_at and self.subject:
                mention = self.subject
            elif index < subject_at:
                mention = self.add(name, part_number, ("above", key(name)))
            else:
                # The id excludes the subject's name, so that renaming the subject does not change it.
                mention = self.add(
                    name, part_number, ("item", *map(key, names[subject_at + 1 : index + 1]), key(part_number))
                )
            if parent:
                self.put_under(mention, parent)
            elif inside and subject_at < 0:
                self.put_in_subject(mention)
            parent = mention
        return parent or self.subject or self.add("", "", ("subject",), subject=True)

    def item_of(self, fields: Mapping[str, str]) -> Mention:
        """Return a record's item. The next higher level of an AIAG-VDA form may be outside the subject."""
        return self.item(item_path(fields), fields.get("item_number", ""), inside="higher_item" not in fields)

    def lower_item_of(self, fields: Mapping[str, str]) -> Mention:
        """Return the item at the next lower level of an AIAG-VDA record."""
        focus = self.item_of(fields)
        lower = self.item([*item_path(fields), fields["lower_item"]], inside="higher_item" not in fields)
        if focus.text and key(lower.text) != key(focus.text):
            self.put_under(lower, focus)
            return lower
        return focus if focus.text else lower

    def item_at(self, fields: Mapping[str, str], name: str) -> Mention | None:
        """Return the item in a ``higher_path`` or ``lower_path`` cell, which lists one level per line from the top."""
        path = [line.strip() for line in fields.get(name, "").splitlines() if line.strip()]
        return self.item(path, inside=False) if path else None

    def step_of(self, fields: Mapping[str, str]) -> Step:
        """Return a record's step. If the form has no step column, use the item, or else the function, as the step."""
        path, number = item_path(fields), fields.get("step_number", "")
        name = fields.get("step") or (path[-1] if path else fields.get("function", ""))
        made = [self.item_of(fields).id] if path or "item_number" in fields else []
        id_ = node_id("s", self._document, key(number), key(name if "step" in fields or not number else ""), *made)
        if id_ not in self.steps:
            text = name or number or (self.subject.text if self.subject else "")
            kind = fields.get("step_type", "")
            self.steps[id_] = Step(
                id_, self._document, text, number or split_step(text)[0], kind, len(self.steps), made, []
            )
        step = self.steps[id_]
        if machine := fields.get("machine"):
            used = self.add(machine, "", ("machine", key(machine)), machine=True).id
            if used not in step.uses:
                step = self.steps[id_] = step._replace(uses=[*step.uses, used])
        return step
