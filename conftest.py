import os

import pytest


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """Keep the table's index out of the cache of whoever runs the tests."""
    os.environ["SOLVER_CACHE"] = str(tmp_path_factory.mktemp("cache"))
