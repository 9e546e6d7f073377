"""extract_code.py LANGUAGE PAGE: prints the page's code blocks in that language, in order."""

import re
import sys
from pathlib import Path

language, page = sys.argv[1:]
blocks = re.findall(rf"^```{language}\n(.*?)^```$", Path(page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
if not blocks:
    sys.exit(f"{page} has no {language} code")
print("\n".join(blocks))
