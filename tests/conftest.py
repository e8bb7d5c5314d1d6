import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("RAINBOWPATH_EXAMPLES", "150")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder that holds `data/` and `cases/`."""
    folder = os.environ.get("RAINBOWPATH_DATA")
    if not folder:
        pytest.skip("RAINBOWPATH_DATA is not set")
    folder = Path(folder).resolve()
    return folder if (folder / "data").is_dir() else folder.parent
