"""A result's Markdown as HTML that is safe in the page, whatever text a reader's file put in it."""

import html
import re
from collections.abc import Sequence
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

# What `Page` itself writes into tables. Any other tag is shown as it was typed.
_OWN_TAG = re.compile(r"</?(code|wbr|br|small|sub|sup)>")


def as_html(markdown: str) -> str:
    return _RENDERER.render(markdown)


def _tag(_: Any, tokens: Sequence[Token], index: int, *__: Any) -> str:
    tag = tokens[index].content
    return tag if _OWN_TAG.fullmatch(tag) else html.escape(tag)


def _renderer() -> MarkdownIt:
    renderer = MarkdownIt("commonmark").enable("table").disable(["html_block", "image"])
    renderer.use(
        dollarmath_plugin, allow_labels=False, renderer=lambda tex, _: rf"\({html.escape(tex)}\)"
    )
    renderer.add_render_rule("html_inline", _tag)
    # A caption's links name the book's sources, so only their words are kept.
    for rule in ("link_open", "link_close"):
        renderer.add_render_rule(rule, lambda *_: "")
    return renderer


_RENDERER = _renderer()
