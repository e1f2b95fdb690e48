"""Skein's web page as a notebook widget."""

from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets


class Widget(anywidget.AnyWidget):
    """A drawing in a notebook. `selected` follows the page, and the page follows it."""

    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")
    _page = traitlets.Unicode().tag(sync=True)
    _ids = traitlets.List(traitlets.Unicode()).tag(sync=True)
    height = traitlets.Int().tag(sync=True)
    selected: traitlets.List[Hashable] = traitlets.List()

    def __init__(self, page: str, keys: Mapping[str, Hashable], height: int) -> None:
        self._key_of = keys
        self._id_of = {key: name for name, key in keys.items()}
        super().__init__(_page=page, height=height)

    @traitlets.validate("selected")
    def _check_selected(self, proposal: Any) -> list[Hashable]:
        selected: list[Hashable] = proposal.value
        for key in selected:
            if key not in self._id_of:
                raise KeyError(f"the graph has no vertex {key!r}")
        return selected

    @traitlets.observe("selected")
    def _tell_page(self, _: Any) -> None:
        self._ids = [self._id_of[key] for key in self.selected]

    @traitlets.observe("_ids")
    def _follow_page(self, _: Any) -> None:
        self.selected = [self._key_of[name] for name in self._ids if name in self._key_of]

    def _repr_keys(self) -> Iterable[str]:
        return ["height", "selected"]
