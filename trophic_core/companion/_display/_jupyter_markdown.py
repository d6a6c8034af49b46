"""The book's MyST prose as the plain Markdown that Jupyter shows."""

import re

_ADMONITION = re.compile(
    r"^(?P<fence>```+|:::+)\{(?P<kind>[\w-]+)\} *(?P<title>.*)\n(?::[\w-]+:.*\n)*"
    r"(?P<body>(?s:.*?))^(?P=fence)$",
    re.MULTILINE,
)
# Code and mathematics come first, so that what they hold is left alone.
_INLINE = re.compile(
    r"\{(?P<role>[\w:]+)\}`(?P<content>[^`]+)`|(?s:```.*?```)|`[^`\n]+`|\$[^$\n]+\$"
    r"|\[(?P<text>[^\]]+)\]\((?!\w+://)[^)\s]+\)"
)


def from_myst(text: str) -> str:
    """Roles become their words. So do links within the book, which a notebook is not in."""
    text = re.sub(r"(?m)^\([\w.-]+\)=\n", "", _ADMONITION.sub(_quoted, text))
    return _INLINE.sub(_plain, text)


def _quoted(match: re.Match[str]) -> str:
    body = match["body"].strip()
    if match["kind"] == "math":
        return f"$$\n{body}\n$$"
    heading = match["title"] or match["kind"].capitalize()
    return "\n".join(f"> {line}".rstrip() for line in [f"**{heading}**", "", *body.split("\n")])


def _plain(match: re.Match[str]) -> str:
    if match["text"]:
        return from_myst(match["text"])
    if not match["role"]:
        return match[0]
    if match["role"].startswith("cite"):
        cited = re.sub(r"([a-z]+)(\d{4})\w*", lambda m: f"{m[1].title()} {m[2]}", match["content"])
        return f"({cited})" if match["role"] == "cite:p" else cited
    return re.sub(r"\s*<[^>]+>$", "", match["content"])
