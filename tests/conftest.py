import gc
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

import oefst
from oefst.garbage import collect_seldom
from tests.support import DATA, compile_folder

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector the modules, which are many and last to the end."""
    gc.freeze()
    collect_seldom()


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def ang():
    return oefst.load()


@pytest.fixture(scope="session")
def toy():
    return compile_folder(DATA / "toy")


@pytest.fixture
def toy_folder(tmp_path):
    return Path(shutil.copytree(DATA / "toy", tmp_path / "toy"))
