"""The blocks of code in the docs."""

import re


def blocks(page, language):
    return re.findall(rf"^```{language} ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
