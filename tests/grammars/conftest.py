import pytest

import morphkit


@pytest.fixture(scope="session")
def indonesian(private_cache):
    return morphkit.load("indonesian")


@pytest.fixture(scope="session")
def tagalog(private_cache):
    return morphkit.load("tagalog")


@pytest.fixture(scope="session")
def copying(private_cache):
    return morphkit.load("copying")
