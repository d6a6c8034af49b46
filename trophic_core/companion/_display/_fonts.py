"""Finding installed fonts for the characters that the book's own font lacks."""

from matplotlib import font_manager, ft2font
from matplotlib.figure import Figure
from matplotlib.text import Text


def supply(figure: Figure, characters: set[str]) -> set[str]:
    """Give the figure's labels fonts for these characters, and return those that none has."""
    lacking, families = set(characters), []
    # Asked afresh, since matplotlib's own list misses a font that was installed after it.
    for path in sorted(font_manager.findSystemFonts(), key=_plainest_first):
        try:
            font = ft2font.FT2Font(path)
            covered = {character for character in lacking if font.get_char_index(ord(character))}
            # A font of last resort has a box for everything, and colour emoji cannot be scaled.
            if covered and font.scalable and "lastresort" not in _squashed(font.family_name):
                font_manager.fontManager.addfont(path)
                families.append(font.family_name)
                lacking -= covered
        except (OSError, RuntimeError):
            continue
        if not lacking:
            break
    for label in figure.findobj(Text):
        if characters & set(label.get_text()):
            label.set_fontfamily([*label.get_fontfamily(), *families])
    return lacking


def _plainest_first(path: str) -> tuple[bool, bool, str]:
    name = _squashed(path)
    return "sans" not in name and "gothic" not in name, "regular" not in name, path


def _squashed(name: str) -> str:
    return name.lower().replace(" ", "")
