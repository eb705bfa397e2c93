import re
from collections import Counter

import pytest

from mcf_core.support.component_scripts import joined_script
from mcf_core.support.locations import ASSETS

_TOP_LEVEL_NAME = re.compile(
    r"^(?:export )?(?:async )?(?:function|class|const|let) (\w+)", re.MULTILINE
)


@pytest.mark.parametrize("name", sorted(each.stem for each in ASSETS.glob("components/*.js")))
def test_a_joined_script_imports_nothing_and_declares_no_name_twice(name):
    """Either fault would stop the script in the browser, and the type checker sees neither."""
    script = joined_script(name)
    assert not re.search(r"^import\b", script, re.MULTILINE)
    declarations = Counter(_TOP_LEVEL_NAME.findall(script))
    assert [each for each, count in declarations.items() if count > 1] == []
